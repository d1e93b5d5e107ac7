// Turns drops into edges, with a joint wherever two of them cross or run together.
#pragma once

#include <vector>

#include "streets/customers.hpp"
#include "streets/obstacles.hpp"
#include "streets/street_graph.hpp"

namespace tiernet::geo {

struct Drop {
  int building = 0;  ///< Into the premises.
  /// Nodes of the graph: on a street, and the customer or the entrance that several share.
  int from = 0, to = 0;
  Line points;
  bool is_first = false;  ///< The cheapest of its building's.
};

/// The edges lead away from the streets, so no route runs through the gardens from one street to another. A
/// drop stays apart from the others where the load behind a joint would be more than one facility can supply.
void add_drop_trenches(StreetGraph& graph, std::vector<Drop> drops, int kind,
                       const std::vector<Premises>& premises, const Obstacles& obstacles,
                       const Levels& levels, const Stop& stop);

}  // namespace tiernet::geo
