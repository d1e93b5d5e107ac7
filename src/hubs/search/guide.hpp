// The costs that the heuristic steers by. Every pair of nodes has one link in each layer; where no edge is
// allowed, it costs a penalty for each edge of the shortest way round, which leads the search to feasibility.
#pragma once

#include "hubs/instance.hpp"

namespace tiernet::hubs {

struct GuideLayer {
  Topology topology = Topology::none;
  Table cost;
  Table unit;        ///< Only with traffic.
  Square<int> edge;  ///< The parallel edge that suits a typical flow, or -1.

  /// What a link costs with `flow` on it.
  double price(int a, int b, double flow) const {
    return flow > 0 ? cost[a][b] + flow * unit[a][b] : cost[a][b];
  }
};

struct Guide {
  /// Incomplete if it is stopped. The stop must outlive it.
  Guide(const Instance& problem, const Stop& solve_stop);

  /// Orders nodes by how well they go together in a cluster.
  double remoteness(int a, int b) const { return layers[kAccess].price(a, b, mean_load); }

  const Instance& instance;
  const Stop& stop;
  int middle = 0;  ///< The node that is least remote from all others.
  double mean_load = 0;
  double penalty = 0;  ///< For each breach of a rule. It outweighs what a breach can save.
  std::array<GuideLayer, 2> layers;
  std::vector<std::vector<int>> nearest;  ///< Some other nodes for each, the least remote first.
};

}  // namespace tiernet::hubs
