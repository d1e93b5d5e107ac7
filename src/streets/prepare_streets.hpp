#pragma once

#include <string>
#include <vector>

#include "streets/street_graph.hpp"
#include "streets/town_layers.hpp"

namespace tiernet::geo {

struct PreparedStreets {
  StreetGraph graph;
  std::vector<MapRepair> repairs;
  std::vector<UnservedCustomer> unserved;
  std::vector<std::string> notes;
  std::vector<Line> streets, buildings, no_go_areas;  ///< The background of a map.
};

/// Repairs the streets, and joins the sources, sites and customers to them. Throws InputError for a source
/// that cannot be joined, and for unusable attributes.
PreparedStreets prepare_streets(const TownLayers& town, const MapRules& rules, const Levels& levels);

}  // namespace tiernet::geo
