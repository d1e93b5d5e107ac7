#include "tiernet/tree.hpp"

namespace tiernet {

std::vector<TreeDesign> solve_budgets(const TreeProblem& problem, const SolveOptions& options,
                                      const std::vector<double>& budgets) {
  std::vector<TreeDesign> designs;
  for (const double budget : budgets) {
    TreeGoals goals = problem.goals();
    goals.budget = budget;
    SolveOptions share = options;
    if (options.time_limit) share.time_limit = *options.time_limit / static_cast<double>(budgets.size());
    designs.push_back(solve(problem.with_goals(std::move(goals)), share));
  }
  return designs;
}

}  // namespace tiernet
