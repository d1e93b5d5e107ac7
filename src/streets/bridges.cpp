#include "streets/bridges.hpp"

#include <algorithm>

namespace tiernet::geo {

Bridges::Bridges(const UndirectedGraph& graph, int root, const std::vector<bool>& is_usable)
    : is_bridge(graph.edge_count()), order{root}, edge_in(graph.node_count(), -1) {
  // `lowest` is the earliest node that a node's subtree reaches other than by the node's own edge.
  std::vector<int> number(graph.node_count(), -1), lowest(graph.node_count()), path{root};
  std::vector<std::size_t> tried(graph.node_count());
  number[root] = 0;
  while (!path.empty()) {
    const int node = path.back();
    if (tried[node] == graph.incident(node).size()) {
      path.pop_back();
      if (path.empty()) break;
      lowest[path.back()] = std::min(lowest[path.back()], lowest[node]);
      is_bridge[edge_in[node]] = lowest[node] == number[node];
      continue;
    }
    const int edge = graph.incident(node)[tried[node]++];
    if (!is_usable[edge] || edge == edge_in[node]) continue;
    const int next = graph.other(edge, node);
    if (number[next] >= 0) {
      lowest[node] = std::min(lowest[node], number[next]);
      continue;
    }
    lowest[next] = number[next] = static_cast<int>(order.size());
    edge_in[next] = edge;
    order.push_back(next);
    path.push_back(next);
  }
}

}  // namespace tiernet::geo
