#include "tree/supply_routes.hpp"

#include <utility>

#include "core/inspection.hpp"
#include "graph/heap.hpp"
#include "graph/lists.hpp"
#include "tree/topology.hpp"

namespace tiernet::tree {

namespace {

// By node: whether it can have the highest level. A trunk path only passes nodes from which it can go on to
// an end.
std::vector<char> open_to_highest_level(const TreeProblem& problem) {
  const auto& trunk = problem.spec().trunk_path;
  std::vector<char> is_open(problem.node_count(), trunk ? 0 : 1);
  if (!trunk) return is_open;
  const Lists tails = Lists::gather(problem.node_count(), [&](const auto& put) {
    for (const TreeEdge& edge : problem.spec().edges) {
      if (edge.cost[0] == kNotAllowed) continue;
      put(edge.to, edge.from);
      if (!edge.oneway) put(edge.from, edge.to);
    }
  });
  for (std::vector<int> stack = trunk->to; !stack.empty();) {
    const int node = stack.back();
    stack.pop_back();
    if (std::exchange(is_open[node], 1) == 0)
      stack.insert(stack.end(), tails[node].begin(), tails[node].end());
  }
  return is_open;
}

}  // namespace

std::vector<std::vector<SupplyRoute>> best_routes(const TreeProblem& problem) {
  const std::vector<char> is_open = open_to_highest_level(problem);
  const Lists leaving = edges_leaving(problem);
  std::vector<std::vector<SupplyRoute>> routes(problem.level_count(),
                                               std::vector<SupplyRoute>(problem.node_count()));
  for (const int source : sources_of(problem)) {
    if (is_open[source] != 0) routes[0][source] = {0, 0, 0};
  }
  for (int level = 0; level < problem.level_count(); ++level) {
    std::vector<SupplyRoute>& route = routes[level];
    // With no limit on them, lengths are left at 0 and the search needs no order.
    const bool measures = problem.reach(level) != kNoLimit || problem.max_drop(level) != kNoLimit;
    Heap<std::pair<double, double>> heap;
    for (int node = 0; node < problem.node_count(); ++node) {
      if (level > 0 && problem.facility_cost(node, level - 1) != kNotAllowed) {
        const SupplyRoute& above = routes[level - 1][node];
        const double reach = problem.reach(level - 1);
        const bool too_far = above.excess_above == 0 && Inspection::exceeds(above.length, reach);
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
        if (edge.cost[level] == kNotAllowed || (level == 0 && is_open[next] == 0) ||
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
