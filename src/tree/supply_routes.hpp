// How near each level can come to each node. It is the one search for reach, both for naming what makes a
// problem infeasible and for leaving out of a plan the customers that would.
#pragma once

#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// The best way to bring a level to a node: one that keeps the reach of the levels above if there is any, and
/// of those the shortest.
struct SupplyRoute {
  double excess_above = kNoLimit;  ///< By how much it passes a reach above. kNoLimit if there is no route.
  double length = 0;               ///< Of its own level's links, if that has a reach or a max_drop; else 0.
  int level_above = 0;             ///< Where the excess is.

  bool exists() const { return excess_above != kNoLimit; }
  bool is_supplied() const { return excess_above == 0; }
};

/// By level and node.
std::vector<std::vector<SupplyRoute>> best_routes(const TreeProblem& problem);

}  // namespace tiernet::tree
