#pragma once

#include <functional>
#include <vector>

namespace tiernet::testing {

/// The simple paths between two nodes, as their edges.
template <class Edges>
std::vector<std::vector<int>> all_paths(int node_count, const Edges& edges, int from, int to) {
  std::vector<std::vector<int>> paths;
  std::vector<int> path;
  std::vector<bool> visited(node_count);
  const std::function<void(int)> extend = [&](int node) {
    if (node == to) return paths.push_back(path);
    visited[node] = true;
    for (int edge = 0; edge < static_cast<int>(edges.size()); ++edge) {
      if (edges[edge].from != node && edges[edge].to != node) continue;
      const int next = edges[edge].from + edges[edge].to - node;
      path.push_back(edge);
      if (!visited[next]) extend(next);
      path.pop_back();
    }
    visited[node] = false;
  };
  extend(from);
  return paths;
}

}  // namespace tiernet::testing
