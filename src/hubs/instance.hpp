// A hubs problem as the methods read it: dense tables by pair of nodes, and limits that agree with each
// other.
#pragma once

#include <array>
#include <vector>

#include "core/record.hpp"
#include "hubs/square.hpp"
#include "tiernet/hubs.hpp"

namespace tiernet::hubs {

using Record = tiernet::Record<HubsProblem, HubsDesign>;

/// The tables grow with the square of this.
inline constexpr int kMostNodes = 4000;

/// Both ends are included. It is empty if `min > max`.
struct Range {
  int min = 1;
  int max = 1;
  /// How far `count` lies outside.
  int miss(int count) const { return std::max({0, min - count, count - max}); }
};

struct Partner {
  int node = 0;
  double amount = 0;
};

/// The candidate links of one layer.
struct LayerTables {
  Topology topology = Topology::none;  ///< With no traffic to pay for, a mesh is read as a tree.
  Table cost;                          ///< Of the cheapest edge; kNotAllowed if there is none.
  Table unit;                          ///< The least unit cost of any edge. Only with traffic.
  Square<int> edge;                    ///< The cheapest edge, or -1.
  std::vector<int> next_edge;          ///< The next parallel edge: dearer to build, cheaper to use. Or -1.
};

struct Instance {
  /// Throws InputError above kMostNodes.
  explicit Instance(const HubsProblem& problem);

  const LayerTables& backbone() const { return layers[kBackbone]; }
  const LayerTables& access() const { return layers[kAccess]; }
  bool has_backbone() const { return backbone().topology != Topology::none; }
  bool has_traffic() const { return !demands.empty(); }
  bool has_pairs() const { return revenue_table.size() > 0; }
  bool single_hub() const { return hubs_per_cluster.max == 1; }
  double hub_cost(int node) const { return spec.nodes[node].hub_cost; }
  bool may_be_hub(int node) const { return spec.nodes[node].hub.value_or(true); }
  bool must_be_hub(int node) const { return spec.nodes[node].hub.value_or(false); }
  double revenue(int a, int b) const { return has_pairs() ? revenue_table[a][b] : 0; }
  /// The cheapest link between two nodes, which must have one.
  HubsLink link(Layer layer, int a, int b) const { return edge_link(layer, layers[layer].edge[a][b]); }
  HubsLink edge_link(Layer layer, int edge) const {
    return {{edge, spec.edges[edge].from, spec.edges[edge].to}, layer};
  }

  const HubsSpec& spec;
  int node_count;
  std::array<LayerTables, 2> layers;
  Range cluster_count;
  Range cluster_size;
  Range hubs_per_cluster;
  Range hub_count;              ///< In all clusters together.
  std::vector<Demand> demands;  ///< One for each pair of nodes at most. None if traffic is free.
  std::vector<std::vector<Partner>> volumes;   ///< The demands, at both their ends.
  std::vector<double> load;                    ///< The volume that ends at each node.
  std::vector<std::vector<Partner>> revenues;  ///< The pairs, at both their ends.
  Table revenue_table;                         ///< Only with pairs.
  double earnings = 0;  ///< All revenues and negative hub costs: what can cancel costs in a sum.
  CostGrid grid;
};

/// Lowers a sum of doubles by more than its rounding can have raised it. `magnitude` is at least the sum of
/// the sizes of its terms.
inline double rounded_down(double sum, double magnitude) {
  return std::isfinite(sum) ? sum - 1e-12 * magnitude : sum;
}

}  // namespace tiernet::hubs
