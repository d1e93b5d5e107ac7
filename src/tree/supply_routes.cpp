#include "tree/supply_routes.hpp"

#include "graph/heap.hpp"
#include "graph/lists.hpp"
#include "tree/resources.hpp"

namespace tiernet::tree {

std::vector<std::vector<SupplyRoute>> best_routes(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  const Lists leaving = Lists::gather(problem.node_count(), [&](const auto& put) {
    for (int edge = 0; edge < problem.edge_count(); ++edge) {
      put(problem.edge(edge).from, edge);
      if (!problem.edge(edge).oneway) put(problem.edge(edge).to, edge);
    }
  });
  std::vector<std::vector<SupplyRoute>> routes(problem.level_count(),
                                               std::vector<SupplyRoute>(problem.node_count()));
  for (const int source : spec.trunk_path ? spec.trunk_path->from : spec.roots) routes[0][source] = {0, 0, 0};
  for (int level = 0; level < problem.level_count(); ++level) {
    std::vector<SupplyRoute>& route = routes[level];
    // With no limit on them, lengths are left at 0 and the search needs no order.
    const bool measures = problem.reach(level) != kNoLimit || problem.max_drop(level) != kNoLimit;
    Heap<std::pair<double, double>> heap;
    for (int node = 0; node < problem.node_count(); ++node) {
      if (level > 0 && problem.facility_cost(node, level - 1) != kNotAllowed) {
        const SupplyRoute& above = routes[level - 1][node];
        const double reach = problem.reach(level - 1);
        const bool too_far = above.excess_above == 0 && above.length > with_tolerance(reach);
        route[node] = too_far ? SupplyRoute{above.length - reach, 0, level - 1}
                              : SupplyRoute{above.excess_above, 0, above.level_above};
      }
      if (route[node].exists()) heap.push({route[node].excess_above, 0}, node);
    }
    while (!heap.empty()) {
      const auto [key, node] = heap.pop();
      if (key > std::pair(route[node].excess_above, route[node].length)) continue;
      for (const int index : leaving[node]) {
        const TreeEdge& edge = problem.edge(index);
        const int next = edge.from == node ? edge.to : edge.from;
        const std::pair through(key.first, key.second + (measures ? edge.length : 0));
        if (edge.cost[level] == kNotAllowed ||
            through >= std::pair(route[next].excess_above, route[next].length))
          continue;
        route[next] = {through.first, through.second, route[node].level_above};
        heap.push(through, next);
      }
    }
  }
  return routes;
}

}  // namespace tiernet::tree
