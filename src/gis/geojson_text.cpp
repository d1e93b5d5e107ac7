#include "gis/geojson_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "gis/json_strings.hpp"
#include "io/text/attribute_text.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {
namespace {

// The outermost objects. One that is never closed runs to the end, where GDAL will miss its bracket.
std::vector<std::string_view> outer_objects(std::string_view text) {
  std::vector<std::string_view> objects;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t at = 0; (at = find_outside_strings(text, "{}", at)) != std::string_view::npos; ++at) {
    if (text[at] == '{') {
      if (depth++ == 0) start = at;
    } else if (depth > 0 && --depth == 0) {
      objects.push_back(text.substr(start, at + 1 - start));
    }
  }
  if (depth > 0) objects.push_back(text.substr(start));
  return objects;
}

}  // namespace

std::string as_one_geojson(std::string text) {
  const std::vector<std::string_view> objects = outer_objects(text);
  if (objects.size() < 2 && trimmed(text).starts_with('{')) return text;
  for (const std::string_view object : objects) {
    if (object.find("\"Feature\"") != object.npos && object.find("\"FeatureCollection\"") == object.npos)
      continue;
    const auto line = 1 + std::count(std::as_const(text).data(), object.data(), '\n');
    throw InputError(Note{"syntax",
                          "in a file of several JSON objects, each must be one GeoJSON Feature; save them as "
                          "one FeatureCollection",
                          {.line = line}});
  }
  return fmt::format(R"({{"type": "FeatureCollection", "features": [{}]}})", fmt::join(objects, ",\n"));
}

}  // namespace tiernet::geo
