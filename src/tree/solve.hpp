#pragma once

#include <vector>

#include "tree/goals/tangent.hpp"

namespace tiernet::tree {

/// What the public `solve` does. `start` and `tangents` may be null. What the prices have proved is added to
/// the tangents.
TreeDesign solve_and_explain(const TreeProblem& problem, const SolveOptions& options, const TreeDesign* start,
                             std::vector<Tangent>* tangents = nullptr);

}  // namespace tiernet::tree
