// Finds the structure of JSON text that GDAL has not yet seen.
#pragma once

#include <cstddef>
#include <string_view>

namespace tiernet::geo {

/// The first of `marks` from `at` on that stands in no string, or npos. `at` must itself be in no string.
inline std::size_t find_outside_strings(std::string_view json, std::string_view marks, std::size_t at) {
  for (bool in_string = false; at < json.size(); ++at) {
    if (json[at] == '"') {
      in_string = !in_string;
    } else if (in_string) {
      at += json[at] == '\\' ? 1 : 0;
    } else if (marks.find(json[at]) != std::string_view::npos) {
      return at;
    }
  }
  return std::string_view::npos;
}

}  // namespace tiernet::geo
