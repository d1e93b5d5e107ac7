// Turns lines as they are drawn into a graph whose streets meet where they really do.
#pragma once

#include <vector>

#include "streets/area_set.hpp"
#include "streets/routes.hpp"

namespace tiernet::geo {

/// A stretch of one kind between two junctions or ends. It may be a loop.
struct Street {
  int from = 0;
  int to = 0;
  Line points;
  int kind = 0;
  bool in_the_open = true;  ///< Not on a bridge or in a tunnel.
};

struct StreetNetwork {
  Line junctions;
  std::vector<Street> streets;
  std::vector<RouteKind> kinds;
};

/// Joins crossings and near misses, merges doubled lines, and removes tiny pieces and what lies in no-go
/// areas. Each repair is added to `repairs`.
StreetNetwork repair_streets(const Routes& routes, const AreaSet& no_go, const MapRules& rules,
                             std::vector<MapRepair>& repairs);

}  // namespace tiernet::geo
