#pragma once

#include "core/random.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::testing {

/// A problem with up to `most_nodes` nodes, rich in ties, zero costs, parallel edges and forbidden levels.
/// Each field is left out often enough that the reductions which need its absence get to run.
TreeSpec random_spec(Random& random, int most_nodes);

/// Adds some of loads, capacities, reach and trench costs.
void add_limits(TreeSpec& spec, Random& random);

}  // namespace tiernet::testing
