#include "tree/limits/solve_limited.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "tree/limits/bounder.hpp"

namespace tiernet::tree {
namespace {

// The designer keeps going until the bounder has had its turn. The bounder is taken first, so the designer
// never waits for a turn that has not begun.
void advance_side_by_side(Bounder& bounder, Designer& designer, const Stop& stop) {
  std::atomic<bool> bounding = true;
  const auto bound = [&] {
    const std::unique_ptr<std::atomic<bool>, void (*)(std::atomic<bool>*)> ends(
        &bounding, [](auto* flag) { *flag = false; });
    with_threads(1, [&] { bounder.advance(stop); });
  };
  const auto design = [&] {
    do designer.advance(stop);
    while (bounding && !designer.is_stuck() && !stop.requested());
  };
  side_by_side({bound, design});
}

}  // namespace

bool has_limits(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  const auto is_set = [](double limit) { return limit != kNoLimit; };
  return std::ranges::any_of(spec.facility_capacity, is_set) || std::ranges::any_of(spec.reach, is_set) ||
         std::ranges::any_of(spec.edges, [](const TreeEdge& edge) { return edge.trench_cost > 0; });
}

bool solve_limited(const TreeProblem& problem, const CostScale& scale, const SolveOptions& options,
                   const TreeDesign* start, Monitor& monitor, Record& record) {
  const LimitedInstance limited(problem, scale);
  BestNetwork best(limited, record);
  Random random(options.seed);
  Designer designer(limited, best, Random(random.next()));
  Bounder bounder(limited, best, designer, Random(random.next()));
  if (start != nullptr) designer.suggest_arcs(limited.layering().arcs_of(*start));
  const Stop stop(monitor.stop().remaining(), [&] { return best.is_proved() || monitor.stop().requested(); });

  // The first turn gives the designer a tree to start from.
  bounder.advance(stop.portion(0.25));
  while (!stop.requested()) {
    if (bounder.is_exhausted() && designer.is_stuck()) return false;
    if (bounder.is_exhausted()) {
      designer.advance(stop);
    } else if (designer.is_stuck()) {
      bounder.advance(stop);
    } else if (thread_limit() > 1) {
      advance_side_by_side(bounder, designer, stop);
    } else {
      designer.advance(stop);
      bounder.advance(stop);
    }
  }
  return true;
}

}  // namespace tiernet::tree
