#pragma once

#include <utility>
#include <vector>

#include "graph/digraph.hpp"

namespace tiernet {

/// A label per node, equal for nodes that reach each other over the arcs that `usable` accepts (Kosaraju).
template <class Usable>
std::vector<int> strong_components(const Digraph& graph, const Usable& usable) {
  std::vector<int> finished;
  std::vector<char> seen(graph.node_count(), 0);
  std::vector<std::pair<int, std::size_t>> path;
  for (const int start : graph.nodes()) {
    if (std::exchange(seen[start], 1) != 0) continue;
    path.emplace_back(start, 0);
    while (!path.empty()) {
      const int node = path.back().first;
      if (path.back().second == graph.out(node).size()) {
        finished.push_back(node);
        path.pop_back();
        continue;
      }
      const int arc = graph.out(node)[path.back().second++];
      if (usable(arc) && std::exchange(seen[graph.head(arc)], 1) == 0) path.emplace_back(graph.head(arc), 0);
    }
  }
  std::vector<int> label(graph.node_count(), -1);
  std::vector<int> stack;
  for (auto start = finished.rbegin(); start != finished.rend(); ++start) {
    if (label[*start] >= 0) continue;
    label[*start] = *start;
    for (stack.push_back(*start); !stack.empty();) {
      const int node = stack.back();
      stack.pop_back();
      for (const int arc : graph.in(node)) {
        if (!usable(arc) || label[graph.tail(arc)] >= 0) continue;
        label[graph.tail(arc)] = *start;
        stack.push_back(graph.tail(arc));
      }
    }
  }
  return label;
}

}  // namespace tiernet
