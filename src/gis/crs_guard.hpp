// A coordinate system can name a file, as in "+nadgrids=/path", and PROJ opens it as soon as GDAL reads the
// definition. So definitions are looked at first. Each function throws InputError.
#pragma once

#include <string>
#include <string_view>

namespace tiernet::geo {

/// For WKT, PROJJSON or a PROJ string. Bare names, which PROJ looks up in its own folders, pass.
void refuse_paths_in_crs(std::string_view definition);

/// The same for whatever looks like part of a definition in a file's bytes.
void refuse_paths_in_binary(std::string bytes);

/// The same for every "crs" member of a GeoJSON text. Returns whether there is one.
bool refuse_paths_in_geojson_crs(std::string_view text);

}  // namespace tiernet::geo
