#pragma once

#include <functional>
#include <vector>

#include "streets/street_network.hpp"

namespace tiernet::geo {

struct Cut {
  int street = 0;
  double offset = 0;
  double may_move_by = 0;      ///< To share a junction with another.
  double load = 0;             ///< Cuts share a junction only while their loads fit ...
  double capacity = kNoLimit;  ///< ... one facility, since a node has just one supplier.
};

/// Cuts the streets, which renumbers them but not their junctions, and returns the junction of each cut. A
/// cut moves only if `may_move(cut, place)` agrees.
std::vector<int> cut_streets(StreetNetwork& network, const std::vector<Cut>& cuts,
                             const std::function<bool(int, Point)>& may_move = {});

}  // namespace tiernet::geo
