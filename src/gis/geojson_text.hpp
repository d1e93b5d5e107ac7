#pragma once

#include <string>

namespace tiernet::geo {

/// Makes one FeatureCollection of features that follow each other, one to a line or in a bare list. Any other
/// text is left as it is. Throws InputError for several collections, of which GDAL would read only the first.
std::string as_one_geojson(std::string text);

}  // namespace tiernet::geo
