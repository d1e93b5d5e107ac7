// A Lagrangian bound for traffic with one hub per cluster: the strong flow model, never built as an LP.
//
// Each demand picks a hub for either end and a backbone path between them. Multipliers tie those hubs to the
// allocation's, move rebates between a demand's ends, and make the demands share the cost of the backbone
// links that they use. What is left is one shortest path per demand, the allocation problem, and a choice of
// the cheapest links.
#pragma once

#include "hubs/bounds/allocation.hpp"

namespace tiernet::hubs {

/// Whether the bound applies, and its steps are cheap enough for it to converge.
bool suits_routing_bound(const Instance& instance);

/// Offers its bounds to the record. It starts from the prices of raise_allocation_bound.
void raise_routing_bound(const Instance& instance, const Counts& counts, const Routes& routes,
                         const std::vector<double>& prices, Record& record, Pace& pace);

}  // namespace tiernet::hubs
