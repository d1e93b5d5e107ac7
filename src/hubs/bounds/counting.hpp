// Bounds from counting: the least that each layer can cost, as a function of the number of clusters or hubs.
//
// Trees are bounded by spanning forests, rings by each node's two cheapest links under degree prices, and
// full layers by each node's cheapest links. A node of a cluster of size s counts for 1/s of a cluster; a
// price on that sum ties the sizes to the number of clusters.
#pragma once

#include "hubs/instance.hpp"
#include "hubs/pace.hpp"

namespace tiernet::hubs {

/// Each entry is kNotAllowed where the count is impossible.
struct Counts {
  /// Incomplete if the pace stops it.
  Counts(const Instance& instance, Pace& pace);

  /// On all of a design's cost but the traffic, for designs with these numbers of clusters.
  double bound(const Instance& instance, Range clusters) const;

  // By the number of clusters.
  std::vector<double> access;   ///< Access links, less revenue.
  std::vector<double> revenue;  ///< The most that can be earned.
  // By the number of hubs.
  std::vector<double> backbone;  ///< Backbone links.
  std::vector<double> hub_costs;
  double connection = 0;  ///< All links together, since they connect all nodes.
  double magnitude = 0;   ///< For rounded_down.
};

}  // namespace tiernet::hubs
