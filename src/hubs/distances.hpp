#pragma once

#include "hubs/pace.hpp"
#include "hubs/square.hpp"

namespace tiernet::hubs {

/// The lengths of shortest paths, given those of the links, which are infinite where there is none.
/// Incomplete if the pace stops it.
Table shortest_distances(Table length, Pace& pace);

}  // namespace tiernet::hubs
