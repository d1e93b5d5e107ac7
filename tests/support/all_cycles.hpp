#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace tiernet::testing {

/// Calls `visit(nodes, edges)` once for each simple cycle of three nodes or more; edge k leaves node k.
template <class Edges, class Visit>
void for_each_cycle(int node_count, const Edges& all, const Visit& visit) {
  std::vector<int> nodes;
  std::vector<int> edges;
  const std::function<void()> extend = [&] {
    for (int edge = 0; edge < static_cast<int>(all.size()); ++edge) {
      if (all[edge].from != nodes.back() && all[edge].to != nodes.back()) continue;
      const int next = all[edge].from + all[edge].to - nodes.back();
      edges.push_back(edge);
      if (next == nodes.front() && nodes.size() >= 3 && nodes[1] < nodes.back()) visit(nodes, edges);
      if (next > nodes.front() && std::find(nodes.begin(), nodes.end(), next) == nodes.end()) {
        nodes.push_back(next);
        extend();
        nodes.pop_back();
      }
      edges.pop_back();
    }
  };
  for (int first = 0; first < node_count; ++first) {
    nodes = {first};
    extend();
  }
}

}  // namespace tiernet::testing
