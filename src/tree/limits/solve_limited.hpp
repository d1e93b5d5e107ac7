#pragma once

#include "tree/cost_scale.hpp"
#include "tree/record.hpp"

namespace tiernet::tree {

/// Whether the problem has a capacity, a reach or a trench cost.
bool has_limits(const TreeProblem& problem);

/// Solves a problem with limits. On one that is too large for the exact model, it also ends when neither the
/// design nor the bound improves any more; it then returns false. `start` may be null.
bool solve_limited(const TreeProblem& problem, const CostScale& scale, const SolveOptions& options,
                   const TreeDesign* start, Monitor& monitor, Record& record);

}  // namespace tiernet::tree
