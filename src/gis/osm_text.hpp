#pragma once

#include <string>
#include <vector>

#include "tiernet/error.hpp"

namespace tiernet::geo {

/// OpenStreetMap XML as GDAL needs it: nodes, then ways, then relations, and each once. Overpass writes them
/// in any order, repeats them, and may put coordinates inside the ways; an editor keeps what was deleted.
/// Throws InputError.
std::string in_usual_osm_order(std::string text, std::vector<Note>& notes);

}  // namespace tiernet::geo
