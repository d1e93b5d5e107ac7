#include "gis/read_layer.hpp"

#include <fmt/format.h>

#include <set>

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
      !std::filesystem::exists(source, ignored) && std::filesystem::exists(before_colon, ignored);
  return names_layer ? before_colon : source;
}

void infer_decimal_marks(Layer& layer, const LayerRequest& request, char coordinates_mark,
                         char presumed_mark) {
  std::map<std::string, std::set<char>> proved;
  std::set<std::string> with_commas;
  std::set<char> all{coordinates_mark};
  for (const auto& [name, written] : layer.fields) {
    if (layer.decimal_marks.contains(name) || !request.wants(name) || name == "id") continue;
    std::set<char>& own = proved[name];
    for (const Feature& feature : layer.features) {
      const std::string text = feature.text(name);
      if (!text.empty()) own.insert(proved_decimal_mark(text));
      if (text.find(',') != text.npos) with_commas.insert(name);
    }
    own.erase(0);
    all.insert(own.begin(), own.end());
  }
  all.erase(0);
  for (const auto& [name, own] : proved) {
    const std::set<char>& shown = own.empty() ? all : own;
    layer.decimal_marks[name] = shown.size() == 1                              ? *shown.begin()
                                : shown.empty() && !with_commas.contains(name) ? presumed_mark
                                                                               : '\0';
  }
}

Layer read_layer(const LayerRequest& request) {
  constexpr double kLargestCoordinate = 1e9;
  const std::filesystem::path path = file_of(request.source);
  std::error_code ignored;
  // GDAL would also take addresses, connection strings and inline data.
  if (!std::filesystem::is_regular_file(path, ignored) && !std::filesystem::is_directory(path, ignored)) {
    throw InputError(Note{"unreadable",
                          "there is no such file on this computer; check the path, or save the layer as a "
                          "file if it is in a database or on the web",
                          {.file = request.source}});
  }
  const std::string extension =
      folded((folded(path.extension().string()) == ".gz" ? path.stem() : path).extension().string());
  const bool table = extension == ".csv" || extension == ".tsv" || extension == ".txt";
  const std::string text = table ? read_text_file(path) : "";
  Layer layer =
      in_file(path, [&] { return table ? read_csv_layer(text, request) : read_gdal_layer(request); });
  layer.name = request.source;
  for (Note& note : layer.notes) note.origin.file = layer.name;
  for (Feature& feature : layer.features) {
    feature.shape.for_each_part([&](const Line& part) {
      for (const auto& [x, y] : part) {
        if (!(std::abs(x) < kLargestCoordinate && std::abs(y) < kLargestCoordinate)) {
          layer.refuse(
              feature,
              fmt::format("({}, {}) cannot be a place on a map; correct or remove the feature", x, y));
        }
      }
    });
  }
  return layer;
}

}  // namespace tiernet::geo
