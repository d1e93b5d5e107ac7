#pragma once

#include "tree/layering.hpp"
#include "tree/random_problem.hpp"

namespace tiernet::testing {

/// The layered graph of a random problem.
inline steiner::Instance random_instance(Random& random, int most_nodes) {
  const TreeProblem problem(random_spec(random, most_nodes));
  return tree::Layering(problem, tree::CostScale(problem), true).instance();
}

}  // namespace tiernet::testing
