#include "tree/solve_unlimited.hpp"

#include "steiner/primal/heuristics.hpp"
#include "steiner/solve.hpp"
#include "tree/layering.hpp"
#include "tree/prize_collecting.hpp"

namespace tiernet::tree {

void solve_unlimited(const TreeProblem& problem, const CostScale& scale, std::uint64_t seed,
                     const TreeDesign* start, const Findings& findings, const Stop& stop) {
  if (is_prize_collecting(problem))
    return solve_prize_collecting(problem, scale, seed, start, findings, stop);
  const Layering layering(problem, scale, true);
  std::vector<double> hint;
  if (start != nullptr) hint = steiner::indicator(layering.instance(), layering.arcs_of(*start));
  Cost recorded = kInfiniteCost;
  const auto report = [&](const steiner::Solution& best, Cost bound) {
    if (best.cost < recorded) findings.on_design(layering.design(best.arcs), scale.cost(best.cost));
    recorded = best.cost;
    findings.on_bound(scale.cost(bound));
  };
  steiner::solve(layering.instance(), {scale.all_whole(), seed, hint, report}, stop);
}

}  // namespace tiernet::tree
