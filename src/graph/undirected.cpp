#include "graph/undirected.hpp"

#include <algorithm>
#include <limits>

namespace tiernet {

void PathTree::start(std::span<const int> sources) {
  distance_.assign(graph_.node_count(), std::numeric_limits<double>::infinity());
  edge_in_.assign(graph_.node_count(), -1);
  heap_.clear();
  for (const int source : sources) heap_.push(distance_[source] = 0, source);
}

std::vector<int> PathTree::path_to(int node) const {
  std::vector<int> edges;
  for (; edge_in_[node] >= 0; node = graph_.other(edges.back(), node)) edges.push_back(edge_in_[node]);
  std::reverse(edges.begin(), edges.end());
  return edges;
}

std::vector<FlowPath> take_paths(const UndirectedGraph& graph, std::span<double> flow, int source, int sink,
                                 double wanted) {
  const double negligible = 1e-10 * wanted;
  std::vector<FlowPath> paths;
  std::vector<int> arc_out(graph.node_count());
  std::vector<int> queue;
  while (wanted > negligible) {
    std::fill(arc_out.begin(), arc_out.end(), -1);
    queue.assign(1, sink);
    for (std::size_t next = 0; next < queue.size() && arc_out[source] < 0; ++next) {
      for (const int edge : graph.incident(queue[next])) {
        const int tail = graph.other(edge, queue[next]);
        if (tail == sink || arc_out[tail] >= 0 || flow[graph.arc_from(edge, tail)] <= negligible) continue;
        arc_out[tail] = graph.arc_from(edge, tail);
        queue.push_back(tail);
      }
    }
    if (arc_out[source] < 0) break;
    FlowPath& path = paths.emplace_back(FlowPath{{}, wanted});
    queue.clear();
    for (int node = source; node != sink; node = graph.other(path.edges.back(), node)) {
      path.edges.push_back(arc_out[node] / 2);
      path.amount = std::min(path.amount, flow[queue.emplace_back(arc_out[node])]);
    }
    for (const int arc : queue) flow[arc] -= path.amount;
    wanted -= path.amount;
  }
  return paths;
}

}  // namespace tiernet
