// The budgets are solved from the largest down, each from the design of the one before. At the end each takes
// the best of all designs that it can pay for, and the best of all bounds that hold for it.
#include <algorithm>
#include <numeric>

#include "tree/cost_scale.hpp"
#include "tree/record.hpp"
#include "tree/solve.hpp"

namespace tiernet {
namespace {

TreeProblem with_budget(const TreeProblem& problem, double budget) {
  TreeGoals goals = problem.goals();
  goals.budget = budget;
  return problem.with_goals(std::move(goals));
}

TreeDesign best_of_all(const TreeProblem& problem, const TreeDesign& own, std::span<const double> budgets,
                       std::span<const TreeDesign> designs, std::span<const tree::Tangent> tangents) {
  if (own.status == Status::optimal || own.status == Status::infeasible) return own;
  const SolveOptions quiet;
  Monitor monitor(quiet);
  tree::Record record(problem, monitor, tree::CostScale(problem).grid());
  for (std::size_t index = 0; index < designs.size(); ++index) {
    if (designs[index].objective) record.offer(designs[index]);
    if (budgets[index] < problem.goals().budget) continue;
    record.offer_bound(designs[index].status == Status::infeasible ? kNoLimit
                                                                   : designs[index].bound.value_or(0));
  }
  for (const tree::Tangent& tangent : tangents)
    record.offer_bound(tangent.bound_within(tree::widened_allowance(problem)));
  TreeDesign best = record.result();
  best.seconds = own.seconds;
  if (best.status == own.status) best.reasons = own.reasons;
  if (best.status == Status::infeasible) best.reasons = {"there is no design even within a larger budget"};
  return best;
}

}  // namespace

std::vector<TreeDesign> solve_budgets(const TreeProblem& problem, const SolveOptions& options,
                                      const std::vector<double>& budgets) {
  // Bad options and budgets are refused before any time is spent.
  const Monitor clock(options);
  for (const double budget : budgets) with_budget(problem, budget);
  std::vector<std::size_t> order(budgets.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t index) { return budgets[index]; });

  std::vector<TreeDesign> designs(budgets.size());
  std::vector<tree::Tangent> tangents;
  const TreeDesign* start = nullptr;
  std::size_t left = budgets.size();
  for (const std::size_t index : order) {
    SolveOptions share = options;
    if (options.time_limit) share.time_limit = clock.stop().remaining() / static_cast<double>(left--);
    designs[index] = tree::solve_and_explain(with_budget(problem, budgets[index]), share, start, &tangents);
    if (designs[index].objective) start = &designs[index];
  }
  std::vector<TreeDesign> results;
  results.reserve(budgets.size());
  for (std::size_t index = 0; index < budgets.size(); ++index)
    results.push_back(
        best_of_all(with_budget(problem, budgets[index]), designs[index], budgets, designs, tangents));
  return results;
}

}  // namespace tiernet
