#pragma once

#include "streets/customers.hpp"
#include "streets/obstacles.hpp"
#include "streets/routes.hpp"
#include "streets/town_layers.hpp"

namespace tiernet::geo {

/// Stands in for the streets of a town that has none: lines between neighbouring customers, sources and
/// sites, which bend only to get round obstacles. They are those of the Gabriel graph, which holds the
/// shortest spanning tree and in which no two lines cross, and any more that it takes to join what an
/// obstacle has parted.
void add_straight_lines(const TownLayers& town, const std::vector<Premises>& premises,
                        const Obstacles& obstacles, const MapRules& rules, Routes& routes, Findings& findings,
                        const Stop& stop);

}  // namespace tiernet::geo
