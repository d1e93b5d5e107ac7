// The cheapest way to build one layer on given nodes, with no regard to traffic.
#pragma once

#include "hubs/exact/link_search.hpp"

namespace tiernet::hubs {

/// kNotAllowed if it cannot be built.
double build_cost(const Instance& instance, const Part& part, Pace& pace);

/// The same, with its links.
Network cheapest_build(const Instance& instance, const Part& part, Pace& pace);

/// The length of a shortest ring through three to kLargestSmallRing nodes (Held and Karp 1962).
double small_ring_length(const Table& cost, std::span<const int> nodes, Pace& pace);
inline constexpr int kLargestSmallRing = 14;

}  // namespace tiernet::hubs
