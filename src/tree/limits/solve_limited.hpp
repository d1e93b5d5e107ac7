// The engine for every tree with limits, sizes or shared trenches. See docs/methods/tree.md.
#pragma once

#include "tree/cost_scale.hpp"
#include "tree/goals/tangent.hpp"
#include "tree/record.hpp"

namespace tiernet::tree {

/// Whether the problem has anything that `solve_unlimited` does not know of.
bool has_limits(const TreeProblem& problem);

/// Runs until the record is settled or the monitor says stop, or with no time limit until nothing improves.
/// If that leaves no design, returns the nearest attempt at one, if there is any. What the prices have proved
/// is added to `tangents`, unless that is null.
std::optional<TreeDesign> solve_limited(const TreeProblem& problem, const CostScale& scale,
                                        const SolveOptions& options, const TreeDesign* start,
                                        Monitor& monitor, Record& record, std::vector<Tangent>* tangents);

}  // namespace tiernet::tree
