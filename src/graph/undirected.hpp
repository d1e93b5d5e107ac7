#pragma once

#include <span>
#include <vector>

#include "graph/heap.hpp"
#include "graph/lists.hpp"

namespace tiernet {

/// A static undirected graph. Arc 2e runs along edge e from its `from`, and arc 2e + 1 back.
class UndirectedGraph {
 public:
  struct Ends {
    int from;
    int to;
  };

  /// Takes anything with a `from` and a `to`.
  template <class Edges>
  UndirectedGraph(int node_count, const Edges& edges) : incident_(by_ends(edges, node_count)) {
    ends_.reserve(edges.size());
    for (const auto& edge : edges) ends_.push_back({edge.from, edge.to});
  }

  int node_count() const { return incident_.size(); }
  int edge_count() const { return static_cast<int>(ends_.size()); }
  const Ends& ends(int edge) const { return ends_[edge]; }
  int other(int edge, int node) const { return ends_[edge].from + ends_[edge].to - node; }
  int arc_from(int edge, int node) const { return 2 * edge + static_cast<int>(ends_[edge].from != node); }
  std::span<const int> incident(int node) const { return incident_[node]; }

 private:
  std::vector<Ends> ends_;
  Lists incident_;
};

/// Dijkstra's algorithm, with its arrays kept between runs. Edges of infinite weight are not used.
class PathTree {
 public:
  explicit PathTree(const UndirectedGraph& graph) : graph_(graph) {}

  /// Stops once `target`, if there is one, has its distance.
  void grow(int source, std::span<const double> weights, int target = -1) {
    search(
        {&source, 1}, [&](int edge, int) { return weights[edge]; }, [&](int node) { return node == target; });
  }

  /// From several sources, with `weight(edge, tail)`. Returns the nearest target, or -1 if none is reached.
  template <class Weight, class IsTarget>
  int search(std::span<const int> sources, const Weight& weight, const IsTarget& is_target) {
    start(sources);
    while (!heap_.empty()) {
      const auto [distance, node] = heap_.pop();
      if (distance > distance_[node]) continue;
      if (is_target(node)) return node;
      for (const int edge : graph_.incident(node)) {
        const int next = graph_.other(edge, node);
        if (distance >= distance_[next]) continue;
        const double onward = distance + weight(edge, node);
        if (onward >= distance_[next]) continue;
        distance_[next] = onward;
        edge_in_[next] = edge;
        heap_.push(onward, next);
      }
    }
    return -1;
  }
  /// Infinite where there is no path.
  double distance(int node) const { return distance_[node]; }
  /// The edges from a source to a node that was reached.
  std::vector<int> path_to(int node) const;

 private:
  void start(std::span<const int> sources);

  const UndirectedGraph& graph_;
  std::vector<double> distance_;
  std::vector<int> edge_in_;
  Heap<double> heap_;
};

struct FlowPath {
  std::vector<int> edges;  ///< From the source.
  double amount;
};

/// Takes simple paths from `source` to `sink` out of a flow by arc, until they carry `wanted` or the flow
/// into the sink has run out. Flow that goes round in circles is dropped.
std::vector<FlowPath> take_paths(const UndirectedGraph& graph, std::span<double> flow, int source, int sink,
                                 double wanted);

}  // namespace tiernet
