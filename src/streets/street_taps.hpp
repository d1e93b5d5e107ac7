#pragma once

#include <functional>
#include <vector>

#include "streets/street_finder.hpp"
#include "streets/street_graph.hpp"

namespace tiernet::geo {

struct TapRequest {
  Tap tap;
  bool movable = false;
  double load = 0;             ///< Taps share a node only while their loads fit ...
  double capacity = kNoLimit;  ///< ... one facility, since a node has just one supplier.
};

struct TappedStreets {
  StreetGraph graph;
  std::vector<int> tap_nodes;  ///< One per request.
};

/// Cuts the streets at the taps. A movable tap shares a node within `merge_distance` if
/// `may_move(request, place)` agrees.
TappedStreets tap_streets(const StreetNetwork& network, const std::vector<TapRequest>& requests,
                          double merge_distance, const std::function<bool(int, Point)>& may_move);

}  // namespace tiernet::geo
