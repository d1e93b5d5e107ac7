// Tiny problems of two levels with all their valid designs, idle parts included.
#pragma once

#include "core/random.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::testing {

/// Four nodes with some of limits, sizes, prizes, a budget and a trunk path.
TreeProblem random_tiny_problem(Random& random, bool is_protected);

/// Each has its objective, lists its customers, and leaves its types to `check`.
std::vector<TreeDesign> all_designs(const TreeProblem& problem);

}  // namespace tiernet::testing
