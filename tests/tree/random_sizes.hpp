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

/// The problem with a budget, a least served load or both, and with prizes for most of its customers.
TreeProblem with_random_money(const TreeProblem& problem, Random& random);

/// The problem with protection, some reliable edges and a few more edges.
TreeProblem with_random_protection(const TreeProblem& problem, Random& random);

/// Either of those or both, on a small problem with or without limits.
TreeProblem random_problem_with_goals(Random& random, int most_nodes);

/// The problem with many of its loads, lengths or costs so slight that their products and quotients leave the
/// range of a double.
TreeProblem with_slight_amounts(const TreeProblem& problem, Random& random);

/// What the amounts of each kind are multiplied by.
struct Units {
  double money = 1;
  double load = 1;
  double length = 1;
  double drop = 1;
};

/// The same problem, with its optimum multiplied by `units.money`.
TreeProblem in_other_units(const TreeProblem& problem, const Units& units);

}  // namespace tiernet::testing
