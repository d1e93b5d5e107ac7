#pragma once

#include <functional>

#include "core/random.hpp"
#include "support/wide_amounts.hpp"
#include "tiernet/hubs.hpp"

namespace tiernet::testing {

struct HubsRecipe {
  Topology backbone = Topology::none;
  Topology access = Topology::star;
  int nodes = 5;
  int most_edges = 12;
  bool traffic = false;
  bool several_hubs = false;
};

/// Uses every field now and then, with many ties. It may be infeasible.
HubsProblem random_hubs_problem(Random& random, const HubsRecipe& recipe);

/// A problem for brute force, with the recipe's topologies and amounts of all sizes.
HubsProblem random_wide_problem(Random& random, HubsRecipe recipe, WideAmounts& amounts);

/// The gap that rounding may leave where earnings cancel link costs of that size.
inline constexpr double kCancelledGap = 0.02;

/// Calls `test` with a recipe for each of the 25 pairs of topologies, and the 5 with no backbone.
void for_each_topology_pair(const std::function<void(HubsRecipe)>& test);

}  // namespace tiernet::testing
