#include "steiner/prizes/rooted.hpp"

#include <algorithm>

#include "graph/heap.hpp"

namespace tiernet::steiner {
namespace {

constexpr int kNodeLayer = 1, kPrizeLayer = 2;

}  // namespace

std::vector<char> sure_nodes(const PrizeGraph& prizes, std::span<const int> roots,
                             const std::vector<char>& is_gone) {
  const UndirectedGraph& graph = prizes.graph;
  std::vector<char> is_sure(graph.node_count(), 0);
  std::vector<Cost> distance(graph.node_count(), kInfiniteCost);
  Cost largest = 0;
  Heap<Cost> heap;
  const auto reach = [&](int node, Cost cost) {
    if (cost <= prizes.prize[node]) {
      is_sure[node] = 1;
      cost = 0;
    }
    if (cost < distance[node]) heap.push(distance[node] = cost, node);
  };
  for (const int root : roots) reach(root, 0);
  for (int node = 0; node < graph.node_count(); ++node) {
    if (prizes.prize[node] == kInfiniteCost) {
      reach(node, 0);
    } else {
      largest = std::max(largest, prizes.prize[node]);
    }
  }
  while (!heap.empty()) {
    const auto [cost, node] = heap.pop();
    if (cost > distance[node]) continue;
    for (const int edge : graph.incident(node)) {
      const int next = graph.other(edge, node);
      if (is_gone[next] == 0 && prizes.cost[edge] <= largest - cost) reach(next, cost + prizes.cost[edge]);
    }
  }
  return is_sure;
}

RootedPrizes::RootedPrizes(const PrizeGraph& prizes, std::vector<int> roots, const std::vector<char>& is_gone)
    : roots_(std::move(roots)) {
  const UndirectedGraph& graph = prizes.graph;
  const std::vector<char> is_sure = sure_nodes(prizes, roots_, is_gone);
  InstanceBuilder builder;
  std::vector<int> copy(graph.node_count(), -1);
  builder.add_node(true, kNodeLayer);
  for (const int root : roots_) copy[root] = kRoot;
  for (int node = 0; node < graph.node_count(); ++node) {
    if (is_gone[node] != 0) {
      offset_ += prizes.prize[node];
    } else if (copy[node] < 0) {
      copy[node] = builder.add_node(is_sure[node] != 0 && prizes.prize[node] > 0, kNodeLayer);
    }
  }
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    const int from = copy[graph.ends(edge).from], to = copy[graph.ends(edge).to];
    if (from < 0 || to < 0 || prizes.cost[edge] == kInfiniteCost) continue;
    const int forward = 2 * edge, backward = forward + 1;
    builder.add_arc(from, to, prizes.cost[edge], {&forward, 1});
    builder.add_arc(to, from, prizes.cost[edge], {&backward, 1});
  }
  for (int node = 0; node < graph.node_count(); ++node) {
    if (copy[node] < 0 || is_sure[node] != 0 || prizes.prize[node] == 0) continue;
    const int terminal = builder.add_node(true, kPrizeLayer);
    builder.add_arc(copy[node], terminal, 0, {});
    builder.add_arc(kRoot, terminal, prizes.prize[node], {});
  }
  built_ = std::move(builder).build();
}

PrizeTree RootedPrizes::tree(const Solution& solution) const {
  PrizeTree result{solution.cost + offset_, roots_};
  for (const int arc : solution.arcs) {
    for (const int origin : built_.origins[arc]) result.arcs.push_back(origin);
  }
  return result;
}

std::vector<double> RootedPrizes::hint(const std::vector<char>& has_edge) const {
  const Digraph& graph = instance().graph;
  std::vector<double> point(graph.arc_count());
  std::vector<char> is_reached(graph.node_count(), 0);
  for (const int arc : graph.arcs()) {
    const auto origins = built_.origins[arc];
    if (!origins.empty() && has_edge[origins.front() / 2] != 0) point[arc] = is_reached[graph.head(arc)] = 1;
  }
  for (const int arc : graph.arcs()) {
    if (built_.origins[arc].empty() && graph.tail(arc) != kRoot && is_reached[graph.tail(arc)] != 0)
      point[arc] = 1;
  }
  return point;
}

}  // namespace tiernet::steiner
