#include "core/parallel.hpp"
#include "protection/rerouting.hpp"
#include "protection/search.hpp"

namespace tiernet {

ProtectionDesign solve(const ProtectionProblem& problem, const SolveOptions& options) {
  using namespace protection;
  constexpr double kYardstickShareOfTime = 0.2;
  Monitor monitor(options);
  const ProtectionSpec& spec = problem.spec();
  CostGrid grid;
  for (const ProtectionEdge& edge : spec.edges) grid.add(edge.unit_cost);
  protection::Record record(problem, monitor, grid);
  Instance instance(spec);
  if (auto reasons = obstacles(spec, instance); !reasons.empty()) {
    record.offer_bound(kNotAllowed);
    ProtectionDesign none = record.result();
    none.reasons = std::move(reasons);
    return none;
  }
  const Instance routed = instance.with_shortest_routes();
  if (spec.routing == Routing::shortest) instance = routed;
  complete_design(routed, CyclePool(routed), {}, {}, record);
  record.offer_bound(node_bound(instance));

  // Reaching the wanted gap does not end this.
  std::atomic<bool> failed = false;
  const Stop for_yardstick(kYardstickShareOfTime * monitor.stop().remaining(), [&] {
    return failed || (monitor.stop().requested() && options.cancel != nullptr && options.cancel->load());
  });
  const Stop stop(kNoLimit, [&] { return failed || monitor.stop().requested(); });
  std::optional<double> yardstick;
  const auto job = [&](int turn) {
    if (turn == 0) {
      yardstick = rerouting_spare_cost(spec, for_yardstick);
    } else if (!record.settled() && !stop.requested()) {
      search_cycles(instance, routed, CycleDiagram::build(instance, stop), record, options.seed, stop);
    }
  };
  with_threads(options.threads, [&] { in_parallel(2, job, failed); });
  ProtectionDesign design = record.result();
  design.rerouting_spare_cost = yardstick;
  return design;
}

}  // namespace tiernet
