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
  const Stop for_yardstick(kYardstickShareOfTime * monitor.stop().remaining(), [&] {
    return monitor.stop().requested() && options.cancel != nullptr && options.cancel->load();
  });
  std::optional<double> yardstick;
  const auto search = [&] {
    if (!record.settled())
      search_cycles(instance, CycleDiagram::build(instance, monitor.stop()), record, options.seed,
                    monitor.stop());
  };
  with_threads(options.threads, [&] {
    side_by_side({[&] { yardstick = rerouting_spare_cost(spec, for_yardstick); }, search});
  });
  ProtectionDesign design = record.result();
  design.rerouting_spare_cost = yardstick;
  return design;
}

}  // namespace tiernet
