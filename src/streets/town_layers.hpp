#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "streets/layer.hpp"

namespace tiernet::geo {

/// A town's layers, all in the same plane and in metres.
struct TownLayers {
  Layer streets, customers;
  std::vector<Layer> sources;
  std::optional<Layer> sites;  ///< Without it, facilities stand in the streets.
  Layer ducts, cables, facilities, no_go, barriers;
  bool straight_lines = false;                    ///< There is no street layer.
  std::function<std::string(Point)> coordinates;  ///< A place, as the user's own map would show it.
};

}  // namespace tiernet::geo
