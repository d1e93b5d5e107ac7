#pragma once

#include <functional>
#include <span>

#include "core/stop.hpp"
#include "graph/digraph.hpp"

namespace tiernet {

struct WeightedEdge {
  int from;
  int to;
  double weight;
};

/// A directed graph with a capacity on each arc.
struct FlowGraph {
  /// Each edge becomes two arcs.
  FlowGraph(int node_count, std::span<const WeightedEdge> edges);
  Digraph graph;
  std::vector<double> capacity;
};

/// Calls `visit(nodes, weight)` with one side of each cut lighter than `limit` in a Gomory-Hu tree, built by
/// Gusfield's method (1990). Between any two nodes, one of the tree's cuts is a lightest. Nodes with no edges
/// are left out. Each connected component has its own tree, and counts as a cut of weight zero.
void for_each_light_cut(int node_count, std::span<const WeightedEdge> edges, double limit, const Stop& stop,
                        const std::function<void(std::span<const int>, double)>& visit);

}  // namespace tiernet
