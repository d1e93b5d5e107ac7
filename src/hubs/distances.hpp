#pragma once

#include "hubs/pace.hpp"
#include "hubs/square.hpp"

namespace tiernet::hubs {

/// The lengths of shortest paths, given those of the undirected links, which are infinite where there is
/// none. Incomplete if the pace stops it.
Table shortest_distances(Table length, Pace& pace);

/// As without a pace, which may stop it only on a large table.
inline void shorten_all(Table& distance, Pace& pace) {
  if (distance.size() < 200) return shorten_all(distance);
  distance = shortest_distances(std::move(distance), pace);
}

}  // namespace tiernet::hubs
