#include "tree/goals/terms.hpp"

#include "tree/limits/catalogue.hpp"

namespace tiernet::tree {
namespace {

double load_of_customers(const TreeProblem& problem) {
  double load = 0;
  for (const TreeNode& node : problem.spec().nodes) load += node.level ? node.load : 0;
  return load;
}

}  // namespace

Allowance allowance_of(const TreeProblem& problem) {
  const double least = problem.goals().min_served_load;
  return {with_tolerance(problem.goals().budget),
          least > 0 ? load_of_customers(problem) - least * (1 - kLimitTolerance) : kNoLimit};
}

Allowance widened_allowance(const TreeProblem& problem) {
  const double least = problem.goals().min_served_load;
  return {widened(problem.goals().budget),
          least > 0 ? widened(load_of_customers(problem)) - least : kNoLimit};
}

}  // namespace tiernet::tree
