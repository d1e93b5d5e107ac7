#include <algorithm>

#include "tiernet/tree.hpp"
#include "tree/solve_unlimited.hpp"

namespace tiernet {
namespace {

void refuse_limits(const TreeProblem& problem) {
  const auto& spec = problem.spec();
  const auto is_set = [](double limit) { return limit != kNoLimit; };
  if (std::ranges::any_of(spec.facility_capacity, is_set))
    throw InputError("facility_capacity is not supported yet");
  if (std::ranges::any_of(spec.reach, is_set)) throw InputError("reach is not supported yet");
  if (std::ranges::any_of(spec.edges, [](const TreeEdge& edge) { return edge.trench_cost > 0; })) {
    throw InputError("trench_cost is not supported yet");
  }
}

TreeDesign solve_from(const TreeProblem& problem, const SolveOptions& options, const TreeDesign* start) {
  refuse_limits(problem);
  Monitor monitor(options);
  tree::Record record(problem, monitor);
  if (start != nullptr) record.offer(*start);
  double cap = kNotAllowed;
  while (true) {
    const tree::CostScale scale(problem, cap);
    tree::solve_unlimited(problem, scale, options, start, monitor, record);
    TreeDesign design = record.result(scale.all_whole());
    // A search that ends by itself with a gap had ticks too coarse for the smallest costs. Nothing that costs
    // more than the design can be in a better one, so capping such costs gives finer ticks.
    const double next_cap = 2 * design.objective.value_or(kNotAllowed);
    if (design.status != Status::feasible || monitor.stop().requested() || next_cap >= cap) return design;
    cap = next_cap;
  }
}

}  // namespace

TreeDesign solve(const TreeProblem& problem, const SolveOptions& options) {
  return solve_from(problem, options, nullptr);
}

TreeDesign solve(const TreeProblem& problem, const SolveOptions& options, const TreeDesign& start) {
  return solve_from(problem, options, &start);
}

}  // namespace tiernet
