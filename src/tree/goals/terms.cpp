#include "tree/goals/terms.hpp"

#include "tree/limits/catalogue.hpp"
#include "tree/topology.hpp"

namespace tiernet::tree {

Allowance allowance_of(const TreeProblem& problem) {
  const double least = problem.goals().min_served_load;
  return {with_tolerance(problem.goals().budget),
          least > 0 ? load_of_customers(problem.spec()) - least * (1 - kLimitTolerance) : kNoLimit};
}

Allowance widened_allowance(const TreeProblem& problem) {
  const double least = problem.goals().min_served_load;
  return {widened(problem.goals().budget),
          least > 0 ? widened(load_of_customers(problem.spec())) - least : kNoLimit};
}

}  // namespace tiernet::tree
