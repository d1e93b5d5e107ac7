#include "tree/solve_unlimited.hpp"

#include "steiner/primal/heuristics.hpp"
#include "steiner/solve.hpp"
#include "tree/layering.hpp"

namespace tiernet::tree {

void solve_unlimited(const TreeProblem& problem, const CostScale& scale, const SolveOptions& options,
                     const TreeDesign* start, Monitor& monitor, Record& record) {
  const Layering layering(problem, scale, true);
  std::vector<double> hint;
  if (start != nullptr) hint = steiner::indicator(layering.instance(), layering.arcs_of(*start));
  Cost recorded = kInfiniteCost;
  const auto report = [&](const steiner::Solution& best, Cost bound) {
    if (best.cost < recorded) record.add(layering.design(best.arcs));
    recorded = best.cost;
    record.offer_bound(scale.cost(bound));
  };
  steiner::solve(layering.instance(), {scale.all_whole(), options.seed, hint, report}, monitor.stop());
}

}  // namespace tiernet::tree
