#pragma once

#include <vector>

#include "streets/findings.hpp"
#include "streets/street_graph.hpp"
#include "streets/town_layers.hpp"

namespace tiernet::geo {

struct PreparedStreets : Findings {
  StreetGraph graph;
  std::vector<Line> streets, buildings, no_go_areas, barriers;  ///< The background of a map.
};

/// Repairs the streets, and joins the sources, sites and customers to them. Throws InputError for a source
/// that cannot be joined and for unusable attributes, and PreparationStopped.
PreparedStreets prepare_streets(const TownLayers& town, const MapRules& rules, const Levels& levels,
                                const Stop& stop = {});

}  // namespace tiernet::geo
