// A mesh problem as the solver sees it. Without groups, each node is a group of its own, and its hub.
#pragma once

#include <vector>

#include "core/record.hpp"
#include "graph/commodities.hpp"
#include "graph/digraph.hpp"
#include "tiernet/mesh.hpp"

namespace tiernet::mesh {

using MeshRecord = Record<MeshProblem, MeshDesign>;

struct Edge {
  int from;  ///< In the lower group.
  int to;
  double cost;
  double unit_cost;
  double capacity;  ///< No more than all the traffic.
  int original;
};

/// A demand that needs a route, between groups.
struct Traffic {
  int source;
  Commodity::Delivery delivery;

  double volume() const { return delivery.volume; }
};

struct Path {
  std::vector<int> edges;  ///< From the source.
  double volume;
};

struct Instance {
  /// Leaves out the edges that can carry nothing, and sorts the others by the groups that they join.
  explicit Instance(const MeshSpec& spec);

  int node_count() const { return graph.node_count(); }
  int edge_count() const { return graph.edge_count(); }
  int group_count() const { return members.size(); }
  int traffic_count() const { return static_cast<int>(traffic.size()); }
  /// The edges that join the same two groups.
  IndexRange bundle(int index) const { return {bundle_start[index], bundle_start[index + 1]}; }
  int bundle_count() const { return static_cast<int>(bundle_start.size()) - 1; }
  /// The cheapest edge between two nodes, or -1.
  int edge_between(int a, int b) const;

  /// Builds the links that the paths use. `paths` are by traffic, and `hubs` by group.
  MeshDesign design(const std::vector<int>& hubs, const std::vector<std::vector<Path>>& paths) const;

  bool has_groups;
  bool splittable;
  std::vector<int> group;
  Lists members;
  std::vector<double> hub_cost;
  std::vector<Commodity> commodities;
  std::vector<Traffic> traffic;  ///< The commodities' deliveries, in order.
  double total_volume = 0;
  std::vector<Edge> edges;
  UndirectedGraph graph;
  std::vector<int> bundle_start;
  bool has_capacities = false;  ///< Some that can bind.
};

/// How much a relaxation uses each node as a hub and each edge, from 0 to 1.
struct Guide {
  std::vector<double> hub;
  std::vector<double> edge;
};

}  // namespace tiernet::mesh
