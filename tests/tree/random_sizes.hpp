#pragma once

#include "core/random.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::testing {

/// Small catalogues, simultaneity and drop limits, in any combination, that suit the amounts of `add_limits`.
TreeSizes random_sizes(int levels, Random& random);

/// A problem with limits, and mostly with sizes too.
TreeProblem random_limited_problem(Random& random, int most_nodes);

/// A problem of this many nodes whose limits are wide enough that it mostly has a design.
TreeProblem random_loose_problem(Random& random, int nodes);

}  // namespace tiernet::testing
