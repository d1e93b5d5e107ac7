#include "graph/shortest_paths.hpp"

#include "graph/heap.hpp"

namespace tiernet {

ShortestPaths shortest_paths(const Digraph& graph, std::span<const Cost> cost, std::span<const int> sources,
                             Direction direction, Cost limit) {
  ShortestPaths paths{std::vector<Cost>(graph.node_count(), kInfiniteCost),
                      std::vector<int>(graph.node_count(), -1)};
  Heap<Cost> heap;
  // Nodes at the current distance skip the heap: under reduced costs that is most of them.
  std::vector<int> level(sources.begin(), sources.end());
  for (const int source : sources) paths.distance[source] = 0;
  const auto relax = [&](Cost distance, int arc, int next) {
    const Cost through = distance + cost[arc];
    if (through >= paths.distance[next] || through > limit) return;
    paths.distance[next] = through;
    paths.arc[next] = arc;
    if (through == distance) {
      level.push_back(next);
    } else {
      heap.push(through, next);
    }
  };
  while (!level.empty() || !heap.empty()) {
    int node = 0;
    if (level.empty()) {
      const auto entry = heap.pop();
      if (entry.key > paths.distance[entry.item]) continue;
      node = entry.item;
    } else {
      node = level.back();
      level.pop_back();
    }
    const Cost distance = paths.distance[node];
    if (direction == Direction::from_sources) {
      for (const int arc : graph.out(node)) relax(distance, arc, graph.head(arc));
    } else {
      for (const int arc : graph.in(node)) relax(distance, arc, graph.tail(arc));
    }
  }
  return paths;
}

}  // namespace tiernet
