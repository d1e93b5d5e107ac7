// The graph that becomes the tree problem: streets cut at their taps, with geometry but no prices yet.
#pragma once

#include <functional>
#include <vector>

#include "geo/street_finder.hpp"

namespace tiernet::geo {

struct RouteGraph {
  struct Node {
    Point at;
    bool pinned = false;  ///< It stays when the graph is simplified.
  };
  struct Edge {
    int from = 0;
    int to = 0;
    Line points;
    int kind = 0;
  };
  std::vector<Node> nodes;
  std::vector<Edge> edges;

  int add_node(Point at, bool pinned);

  /// Removes the edges of dead ends that lead to nothing pinned, and joins those that merely continue each
  /// other. Nodes keep their numbers.
  void simplify();
};

struct TapRequest {
  Tap tap;
  bool movable = false;
  double load = 0;             ///< Taps share a node only while their loads fit ...
  double capacity = kNoLimit;  ///< ... one facility, since a node has just one supplier.
};

struct TappedStreets {
  RouteGraph graph;
  std::vector<int> tap_nodes;  ///< One per request; they are pinned.
};

/// Cuts the streets at the taps. A movable tap shares a node within `merge_distance` if
/// `may_move(request, place)` agrees.
TappedStreets tap_streets(const StreetNetwork& network, const std::vector<TapRequest>& requests,
                          double merge_distance, const std::function<bool(int, Point)>& may_move);

}  // namespace tiernet::geo
