#pragma once

namespace tiernet::cli {

/// A wheel carries its own PROJ and GDAL, with their data in ../map-data/ as seen from this program. If that
/// folder is there, this points both at it, since the machine's data and plug-ins may be of other versions.
/// It changes the environment, so it must run before GDAL is used and before a second thread starts.
void use_bundled_map_data(const char* started_as);

}  // namespace tiernet::cli
