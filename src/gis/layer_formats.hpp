// The readers behind `read_layer`. Their errors do not name the file.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gis/read_layer.hpp"

namespace tiernet::geo {

/// GDAL's own CSV driver knows neither title rows nor decimal commas.
Layer read_csv_layer(std::string_view text, const LayerRequest& request);

Layer read_gdal_layer(const LayerRequest& request);

std::optional<Shape> shape_from_wkt(const std::string& wkt);

}  // namespace tiernet::geo
