// Turns lines as they are drawn into a graph whose streets meet where they really do.
#pragma once

#include <vector>

#include "streets/obstacles.hpp"
#include "streets/routes.hpp"

namespace tiernet::geo {

/// A stretch of one kind between two junctions or ends. It may be a loop, an existing line or a joint.
struct Street {
  int from = 0;
  int to = 0;
  Line points;
  int kind = 0;
  bool in_the_open = true;  ///< Not on a bridge or in a tunnel.
  bool takes_facility = true;
  std::string name{};
  double crossing_cost = 0;
};

struct StreetNetwork {
  Line junctions;
  std::vector<Street> streets;
  std::vector<RouteKind> kinds;

  const RouteKind& kind_of(int street) const { return kinds[streets[street].kind]; }
  int add_junction(Point at);
  /// A straight one.
  Street& add_joint(int from, int to, const RouteKind& kind);
};

/// Joins crossings and near misses, merges doubled lines, and removes tiny pieces. With `obstacles`, it also
/// removes what lies in no-go areas or crosses a barrier that is closed to streets. Existing lines join each
/// other only where one ends, and do not yet join the streets. Each repair is added to `repairs`.
StreetNetwork repair_streets(const Routes& routes, const Obstacles* obstacles, const MapRules& rules,
                             std::vector<MapRepair>& repairs, const Stop& stop);

/// Where an existing line is dug up to join it to something else.
RouteKind tap_kind(const MapRules& rules);

}  // namespace tiernet::geo
