#pragma once

#include <optional>
#include <vector>

#include "streets/layer.hpp"

namespace tiernet::geo {

/// A town's layers, all in the same plane and in metres.
struct TownLayers {
  Layer streets, customers;
  std::vector<Layer> sources;
  std::optional<Layer> sites;  ///< Without it, facilities stand in the streets.
  Layer ducts, cables, facilities, no_go;
};

}  // namespace tiernet::geo
