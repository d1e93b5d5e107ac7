// A town's map layers, read and brought into one frame.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "geo/local_frame.hpp"
#include "geo/rules.hpp"

namespace tiernet::geo {

/// Each layer is FILE or FILE:LAYER. All but the first three may be empty.
struct TownFiles {
  std::string streets, customers;
  std::vector<std::string> sources;  ///< Layers, or "X,Y" in the streets' coordinate system.
  std::string sites, ducts, cables, facilities, no_go;
  std::string crs;  ///< For layers that state none.

  std::vector<std::filesystem::path> paths() const;
};

struct Town {
  LocalFrame frame;
  Layer streets, customers;
  std::vector<Layer> sources;
  std::optional<Layer> sites;  ///< Without it, a facility may stand at any street node.
  Layer ducts, cables, facilities, no_go;
  std::vector<std::string> notes;  ///< What was assumed.
};

/// Throws InputError, naming the file, the place and the cause.
Town read_town(const TownFiles& files, const Rules& rules);

}  // namespace tiernet::geo
