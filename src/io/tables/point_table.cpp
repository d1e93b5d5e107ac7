#include "io/tables/point_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/text/attribute_text.hpp"

namespace tiernet {
namespace {

// "UTM_X", "x-coord" and "X (m)" all hold the word "x".
bool has_word(const std::string& name, std::string_view word) {
  std::string spaced = " " + folded(name) + " ";
  std::ranges::replace_if(
      spaced, [](unsigned char c) { return c < 0x80 && (c < 'a' || c > 'z'); }, ' ');
  return spaced.find(fmt::format(" {} ", word)) != std::string::npos;
}

// Sets the table's columns if `row` names them.
bool find_coordinates(const CsvRow& row, std::string_view x_column, std::string_view y_column, bool allow_wkt,
                      PointTable& table) {
  const auto column = [&](std::string_view name, bool whole) {
    const auto found = std::ranges::find_if(row.cells, [&](const std::string& cell) {
      return whole ? folded(cell) == folded(name) : has_word(cell, name);
    });
    return found == row.cells.end() ? -1 : static_cast<int>(found - row.cells.begin());
  };
  const auto pair = [&](std::string_view x_name, std::string_view y_name, bool whole) {
    table.x = column(x_name, whole);
    table.y = column(y_name, whole);
    return table.x >= 0 && table.y >= 0 && table.x != table.y;
  };
  if (!x_column.empty() || !y_column.empty()) return pair(x_column, y_column, true);
  table.x = table.y = -1;
  table.wkt = allow_wkt ? row.column({"wkt", "geometry", "geom", "the_geom", "wkb_geometry", "ewkt",
                                      "st_astext", "st_asewkt"})
                        : -1;
  if (table.wkt >= 0) return true;
  constexpr std::array<std::array<const char*, 2>, 9> kNames = {{{"x", "y"},
                                                                 {"lon", "lat"},
                                                                 {"longitude", "latitude"},
                                                                 {"lng", "lat"},
                                                                 {"long", "lat"},
                                                                 {"easting", "northing"},
                                                                 {"east", "north"},
                                                                 {"xcoord", "ycoord"},
                                                                 {"rechtswert", "hochwert"}}};
  for (const bool whole : {true, false}) {
    for (const auto& [x, y] : kNames) {
      if (pair(x, y, whole)) return true;
    }
  }
  return false;
}

}  // namespace

bool PointTable::names_degrees() const {
  return has_word(header.cell(y), "lat") || has_word(header.cell(y), "latitude");
}

std::optional<PointTable> read_point_table(std::string_view text, std::string_view x_name,
                                           std::string_view y_name, bool allow_wkt, std::size_t most_rows) {
  PointTable table;
  auto rows = read_csv_table(
      text, [&](const CsvRow& row) { return find_coordinates(row, x_name, y_name, allow_wkt, table); },
      most_rows);
  if (!rows) return std::nullopt;
  static_cast<CsvTable&>(table) = std::move(*rows);
  return table;
}

}  // namespace tiernet
