#include "tree/limits/solve_limited.hpp"

#include <algorithm>
#include <memory>

#include "core/parallel.hpp"
#include "tree/bounds/exact_search.hpp"
#include "tree/bounds/price_worker.hpp"
#include "tree/design/designer.hpp"
#include "tree/goals/first_terms.hpp"
#include "tree/limits/face_value.hpp"
#include "tree/limits/rounds.hpp"
#include "tree/limits/turns.hpp"

namespace tiernet::tree {
namespace {

constexpr long kGuideWorkPerArc = 2000;
constexpr double kMostTimeForGuide = 0.15;

}  // namespace

bool has_limits(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  const auto is_set = [](double limit) { return limit != kNoLimit; };
  const auto has_types = [](const auto& types) { return !types.empty(); };
  return has_goals(problem) || std::ranges::any_of(spec.facility_capacity, is_set) ||
         std::ranges::any_of(spec.reach, is_set) ||
         std::ranges::any_of(problem.sizes().link_types, has_types) ||
         std::ranges::any_of(problem.sizes().facility_types, has_types) ||
         std::ranges::any_of(spec.edges, [](const TreeEdge& edge) { return edge.trench_cost > 0; });
}

std::optional<TreeDesign> solve_limited(const TreeProblem& problem, const CostScale& scale,
                                        const SolveOptions& options, const TreeDesign* start,
                                        Monitor& monitor, Record& record, std::vector<Tangent>* tangents) {
  const Stop stop(monitor.stop().remaining(), [&] { return record.settled() || monitor.stop().requested(); });
  LimitedInstance limited(problem, scale);
  BestDesign best(limited, record);
  if (start != nullptr) best.offer(*start);
  solve_at_face_value(limited, options, best, stop);
  if (stop.requested()) return std::nullopt;

  Random random(options.seed);
  if (has_goals(problem)) set_first_terms(limited, Random(random.next()), stop);
  const Skeleton skeleton(limited);
  const std::vector<int> guide =
      skeleton.solve(kGuideWorkPerArc, random.next(), stop.portion(kMostTimeForGuide));
  std::vector<int> routes;
  routes.reserve(guide.size());
  for (const int arc : guide) routes.push_back(skeleton.members(arc).front());
  const LoadRanges ranges(limited);

  const std::unique_ptr<ExactSearch> exact =
      ExactSearch::build(limited, ranges, skeleton, best, Random(random.next()));
  PriceWorker prices(limited, ranges, skeleton, guide, best, Random(random.next()));
  std::vector<std::unique_ptr<Designer>> designers;
  std::vector<Worker*> workers;
  for (int count = std::max(1, exact ? thread_limit() - 1 : thread_limit() / 2); count > 0; --count) {
    designers.push_back(std::make_unique<Designer>(limited, best, routes,
                                                   start != nullptr ? layout_of(limited, *start) : Layout(),
                                                   Random(random.next())));
    workers.push_back(designers.back().get());
  }

  if (exact) {
    workers.insert(workers.end(), {exact.get(), &prices});
    take_turns(workers, thread_limit(), stop);
  } else {
    work_in_rounds(prices, workers, stop);
  }
  if (tangents != nullptr) tangents->push_back(prices.tangent());
  return record.objective() == kNotAllowed ? designers.front()->attempt() : std::nullopt;
}

}  // namespace tiernet::tree
