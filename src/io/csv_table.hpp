// A table with coordinates, as spreadsheets and people save it: any separator, title rows, decimal commas.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tiernet {

struct CsvRow {
  int line = 0;
  std::vector<std::string> cells;  ///< Trimmed, without the empty ones at the end.

  std::string cell(int column) const { return column < std::ssize(cells) ? cells[column] : ""; }
};

struct CsvTable {
  CsvRow header;
  int x = -1, y = -1, wkt = -1;  ///< The columns of the coordinates, or else of a geometry.
  char separator = 0;
  char decimal_mark = 0;  ///< The one that the coordinates prove, or 0.
  std::vector<CsvRow> rows = {};

  /// Whether the coordinates are called longitude and latitude.
  bool names_degrees() const;
  /// Where nothing tells whether "7,421" has decimals or thousands, `assume_decimals` decides between reading
  /// and refusing it. Throws InputError.
  double number(const CsvRow& row, int column, bool assume_decimals) const;
  [[noreturn]] void refuse(const CsvRow& row, int column, std::string_view expected) const;
};

/// None if no row names the coordinates. Empty names stand for the usual ones. Throws InputError.
std::optional<CsvTable> read_csv_table(std::string_view text, std::string_view x_name,
                                       std::string_view y_name, bool allow_wkt);

}  // namespace tiernet
