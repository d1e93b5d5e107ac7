// What traffic and access links cost at least, whatever the design.
#pragma once

#include "hubs/instance.hpp"
#include "hubs/pace.hpp"

namespace tiernet::hubs {

struct Routes {
  /// Incomplete if the pace stops it.
  Routes(const Instance& instance, Pace& pace);

  /// The least unit cost over both layers. Only with traffic.
  Table anyhow;
  /// The cost of all traffic at those unit costs.
  double least_traffic = 0;

  // The rest is for one hub per cluster only.

  /// The least unit cost from a node to a hub, or to a node of its own cluster. In a star, only the first.
  /// Only with traffic.
  Table access;
  /// `tie[i][k]`: with k as its hub, i has a first link on its way there. This is the least that the link
  /// costs, with what it adds to `access[i][k]` for the traffic that has to leave the cluster. Zero for full
  /// clusters.
  Table tie;
  /// The volume of each node that no cluster can hold.
  std::vector<double> outside_load;
};

}  // namespace tiernet::hubs
