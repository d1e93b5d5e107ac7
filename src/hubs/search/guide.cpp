#include "hubs/search/guide.hpp"

#include <numeric>

namespace tiernet::hubs {
namespace {

constexpr int kNearestKept = 64;
constexpr int kMostDetourLinks = 12;

double breach_penalty(const Instance& instance) {
  double dearest = 0;
  const double volume = std::accumulate(instance.load.begin(), instance.load.end(), 0.0);
  for (const HubsEdge& edge : instance.spec.edges) {
    for (const Layer layer : {kBackbone, kAccess}) {
      if (edge.cost[layer] == kNotAllowed) continue;
      dearest = std::max(dearest, instance.node_count * edge.cost[layer] + volume * edge.unit_cost[layer]);
    }
  }
  for (const HubsNode& node : instance.spec.nodes) dearest += std::abs(node.hub_cost);
  for (const Pair& pair : instance.spec.pairs) dearest += std::abs(pair.revenue);
  return dearest > 0 ? 4 * dearest : 1;
}

// Prices the missing links by breadth-first search from each node.
void penalise_missing_links(GuideLayer& layer, double penalty, const Stop& stop) {
  const int count = layer.cost.size();
  std::vector<std::vector<int>> neighbours(count);
  for (int a = 0; a < count && !stop.requested(); ++a) {
    for (int b = 0; b < count; ++b) {
      if (layer.edge[a][b] >= 0) neighbours[a].push_back(b);
    }
  }
  for (int source = 0; source < count && !stop.requested(); ++source) {
    std::vector<int> links(count, kMostDetourLinks);
    std::vector<int> queue{source};
    links[source] = 0;
    for (std::size_t next = 0; next < queue.size() && std::ssize(queue) < count; ++next) {
      const int node = queue[next];
      for (const int other : neighbours[node]) {
        if (links[other] <= links[node] + 1) continue;
        links[other] = links[node] + 1;
        queue.push_back(other);
      }
    }
    for (int node = 0; node < count; ++node) {
      if (layer.edge[source][node] < 0) layer.cost[source][node] = std::max(0, links[node] - 1) * penalty;
    }
  }
}

GuideLayer guide_layer(const Instance& instance, Layer layer, double typical_flow, double penalty,
                       const Stop& stop) {
  const LayerTables& tables = instance.layers[layer];
  GuideLayer guide{tables.topology, tables.cost, {}, tables.edge};
  if (instance.has_traffic()) {
    guide.unit.assign(instance.node_count, 0);
    for (int a = 0; a < instance.node_count && !stop.requested(); ++a) {
      for (int b = 0; b < instance.node_count; ++b) {
        for (int index = tables.edge[a][b]; index >= 0; index = tables.next_edge[index]) {
          const HubsEdge& edge = instance.spec.edges[index];
          const double price = edge.cost[layer] + typical_flow * edge.unit_cost[layer];
          if (index != tables.edge[a][b] && price >= guide.price(a, b, typical_flow)) continue;
          guide.edge[a][b] = index;
          guide.cost[a][b] = edge.cost[layer];
          guide.unit[a][b] = edge.unit_cost[layer];
        }
      }
    }
  }
  penalise_missing_links(guide, penalty, stop);
  return guide;
}

}  // namespace

Guide::Guide(const Instance& problem, const Stop& solve_stop)
    : instance(problem), stop(solve_stop), penalty(breach_penalty(problem)) {
  const int count = instance.node_count;
  mean_load = std::accumulate(instance.load.begin(), instance.load.end(), 0.0) / count;
  for (const Layer layer : {kBackbone, kAccess})
    layers[layer] = guide_layer(instance, layer, mean_load, penalty, stop);
  std::vector<std::pair<double, int>> others;
  double least_total = kNotAllowed;
  for (int node = 0; node < count && !stop.requested(); ++node) {
    others.clear();
    for (int other = 0; other < count; ++other) {
      if (other != node) others.emplace_back(remoteness(node, other), other);
    }
    double total = 0;
    for (const auto& other : others) total += other.first;
    if (total < least_total) middle = node;
    least_total = std::min(least_total, total);
    const int kept = std::min(kNearestKept, count - 1);
    std::partial_sort(others.begin(), others.begin() + kept, others.end());
    std::vector<int>& own = nearest.emplace_back();
    for (int rank = 0; rank < kept; ++rank) own.push_back(others[rank].second);
  }
}

}  // namespace tiernet::hubs
