// A table with coordinates: of sites, or a map layer.
#pragma once

#include "io/tables/csv_table.hpp"

namespace tiernet {

struct PointTable : CsvTable {
  int x = -1, y = -1, wkt = -1;  ///< The columns of the coordinates, or else of a geometry.

  /// Whether the coordinates are called longitude and latitude.
  bool names_degrees() const;
};

/// None if no row names the coordinates. Empty names stand for the usual ones. Throws InputError.
std::optional<PointTable> read_point_table(std::string_view text, std::string_view x_name,
                                           std::string_view y_name, bool allow_wkt, std::size_t most_rows);

}  // namespace tiernet
