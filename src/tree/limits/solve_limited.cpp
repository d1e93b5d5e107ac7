#include "tree/limits/solve_limited.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>

#include "tree/limits/bounder.hpp"

namespace tiernet::tree {
namespace {

// The designer keeps going until the bounder, on another thread, has had its turn. If no thread is free to
// take the bounder, it runs once the designer is stuck.
void advance_side_by_side(Bounder& bounder, Designer& designer, const Stop& stop) {
  std::atomic<bool> bounding = true;
  std::atomic<bool> failed = false;
  tbb::task_group tasks;
  const Stop shared(stop.remaining(), [&] { return failed || stop.requested(); });
  tasks.run([&] {
    bounder.advance(shared);
    bounding = false;
  });
  try {
    do designer.advance(shared);
    while (bounding && !designer.is_stuck() && !shared.requested());
  } catch (...) {
    failed = true;
    tasks.wait();
    throw;
  }
  tasks.wait();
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
  const int threads = options.threads > 0 ? options.threads : tbb::info::default_concurrency();
  tbb::task_arena arena(std::min({threads, 2, tbb::info::default_concurrency()}));

  // The first turn gives the designer a tree to start from.
  bounder.advance(stop.portion(0.25));
  while (!stop.requested()) {
    if (bounder.is_exhausted() && designer.is_stuck()) return false;
    if (bounder.is_exhausted()) {
      designer.advance(stop);
    } else if (designer.is_stuck()) {
      bounder.advance(stop);
    } else if (arena.max_concurrency() > 1) {
      arena.execute([&] { advance_side_by_side(bounder, designer, stop); });
    } else {
      designer.advance(stop);
      bounder.advance(stop);
    }
  }
  return true;
}

}  // namespace tiernet::tree
