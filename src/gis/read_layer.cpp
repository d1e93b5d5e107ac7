#include "gis/read_layer.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "gis/layer_formats.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/text_file.hpp"

namespace tiernet::geo {

bool LayerRequest::wants(std::string_view folded_name) const {
  return std::ranges::any_of(attributes,
                             [&](const std::string& name) { return folded(name) == folded_name; });
}

std::filesystem::path file_of(const std::string& source) {
  std::error_code ignored;
  const std::string before_colon = source.substr(0, source.rfind(':'));
  const bool names_layer =
      !std::filesystem::exists(source, ignored) && std::filesystem::is_regular_file(before_colon, ignored);
  return names_layer ? before_colon : source;
}

Layer read_layer(const LayerRequest& request) {
  const std::filesystem::path path = file_of(request.source);
  std::error_code ignored;
  // GDAL would also take addresses, connection strings and inline data.
  if (!std::filesystem::is_regular_file(path, ignored)) {
    throw InputError(printable(request.source) + ": there is no such file on this computer");
  }
  const std::string extension = folded(path.extension().string());
  const bool table = extension == ".csv" || extension == ".tsv" || extension == ".txt";
  const std::string text = table ? read_text_file(path) : "";
  Layer layer =
      in_file(path, [&] { return table ? read_csv_layer(text, request) : read_gdal_layer(request); });
  layer.name = request.source;
  for (Feature& feature : layer.features) {
    feature.shape.for_each_part([&](const Line& part) {
      for (const auto& [x, y] : part) {
        if (!(std::abs(x) < 1e9 && std::abs(y) < 1e9)) {
          layer.refuse(feature, fmt::format("({}, {}) cannot be a place on a map", x, y));
        }
      }
    });
  }
  return layer;
}

}  // namespace tiernet::geo
