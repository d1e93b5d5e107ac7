// The readers behind `read_layer`. Their errors do not name the file.
#pragma once

#include <string>
#include <string_view>

#include "gis/read_layer.hpp"

class GDALDataset;

namespace tiernet::geo {

/// GDAL's own CSV driver knows neither title rows nor decimal commas. `presumed_mark` is the decimal mark
/// where the numbers show none, or 0.
Layer read_csv_layer(std::string_view text, const LayerRequest& request, char presumed_mark = 0);
bool has_coordinates(std::string_view text, const LayerRequest& request);

Layer read_gdal_layer(const LayerRequest& request);

bool is_converted_openstreetmap(GDALDataset& dataset);
Layer read_openstreetmap(GDALDataset& dataset, Role role);

/// A column's own numbers show its mark, or else those of all the request's columns and the
/// `coordinates_mark`, if they agree. Where they do not, the mark stays unknown.
void infer_decimal_marks(Layer& layer, const LayerRequest& request, char coordinates_mark,
                         char presumed_mark);

}  // namespace tiernet::geo
