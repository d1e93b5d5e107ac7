// The cheapest links for layers whose nodes are settled, by depth-first branch and bound on the links.
//
// A node's bound routes all traffic over the links that are not ruled out. If a pair of nodes then gets no
// link, its own demand pays at least p more, for the best way round through a third node. So the bound adds p
// for each open pair, and the cheapest completion of each layer's shape at link costs less p.
#pragma once

#include <span>

#include "hubs/instance.hpp"
#include "hubs/pace.hpp"

namespace tiernet::hubs {

/// A cluster's access network, or the backbone.
struct Part {
  Layer layer = kAccess;
  std::vector<int> nodes;
  std::vector<int> centres;  ///< Of an access star. Other shapes ignore it.
};

struct Network {
  double cost = kNotAllowed;  ///< Building and traffic. kNotAllowed if none was found.
  std::vector<HubsLink> links;
};

/// The cheapest network of `cutoff` or less. The flows' ends are nodes of the parts. A backbone comes first.
Network search_links(const Instance& instance, std::span<const Part> parts, std::span<const Demand> flows,
                     double cutoff, Pace& pace);

/// The bound at the root of that search, for one cluster.
double links_bound(const Instance& instance, const Part& cluster, std::span<const Demand> flows, Pace& pace);

}  // namespace tiernet::hubs
