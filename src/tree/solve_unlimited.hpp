#pragma once

#include "tree/cost_scale.hpp"
#include "tree/record.hpp"

namespace tiernet::tree {

/// Solves a problem that has no capacities, reach or trench costs. `start` may be null.
void solve_unlimited(const TreeProblem& problem, const CostScale& scale, const SolveOptions& options,
                     const TreeDesign* start, Monitor& monitor, Record& record);

}  // namespace tiernet::tree
