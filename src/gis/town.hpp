// A town's map layers, read and brought into one frame.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gis/local_frame.hpp"
#include "gis/read_layer.hpp"
#include "streets/findings.hpp"
#include "streets/map_rules.hpp"
#include "streets/town_layers.hpp"

namespace tiernet::geo {

/// Each layer is FILE or FILE:LAYER. All but the customers and sources may be empty.
struct TownFiles {
  std::string streets, customers;
  std::vector<std::string> sources;  ///< Layers, or "X,Y" in the streets' coordinate system.
  std::string sites, ducts, cables, facilities, no_go, barriers;
  std::string crs;  ///< For layers that state none.

  std::vector<std::filesystem::path> paths() const;
};

struct Town {
  LocalFrame frame;
  TownLayers layers;
  std::vector<Note> notes;  ///< What was assumed.
};

/// Throws InputError, naming the file, the place and the cause, and PreparationStopped.
Town read_town(const TownFiles& files, const MapRules& rules, const Stop& stop = {});

/// "X,Y" in the streets' coordinates, moved into the frame; none for any other text. Throws InputError for a
/// place that is far from the streets.
std::optional<Point> place_in_frame(const std::string& text, const LocalFrame& frame,
                                    std::vector<Note>& notes);

}  // namespace tiernet::geo
