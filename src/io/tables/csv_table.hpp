// A table as spreadsheets and people save it: any separator, title rows, empty rows, decimal commas.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tiernet {

struct CsvRow {
  int line = 0;
  std::vector<std::string> cells;  ///< Trimmed, without the empty ones at the end.

  /// Empty for column -1.
  const std::string& cell(int column) const;
  /// In a header: the column whose `column_key` is the first of `keys` that any has, or -1.
  int column(std::initializer_list<std::string_view> keys) const;
  [[noreturn]] void fail(std::string_view cause) const;
};

/// A column's name in lower case, with underscores between its words and no unit: "Hub cost (EUR)" gives
/// "hub_cost".
std::string column_key(std::string_view name);

/// Its functions throw InputError, naming the line.
struct CsvTable {
  CsvRow header;
  std::vector<CsvRow> rows = {};
  char separator = 0;
  char decimal_mark = 0;  ///< 0 while it is unknown.

  /// Sets the mark, unless it is set, if the numbers in these columns prove one and not the other too.
  void infer_decimal_mark(std::span<const int> columns);
  /// Where nothing tells whether "7,421" has decimals or thousands, `assume_decimals` decides between reading
  /// and refusing it.
  double number(const CsvRow& row, int column, bool assume_decimals = false) const;
  bool yes_or_no(const CsvRow& row, int column) const;
  /// A spreadsheet's last row often sums up the others. `column` is the one that would call it so.
  void refuse_totals(int column) const;
  [[noreturn]] void refuse(const CsvRow& row, int column, std::string_view expected) const;
};

using HeaderTest = std::function<bool(const CsvRow&)>;

/// The separator is the one under which one of the first rows passes as the header. None if no row does.
std::optional<CsvTable> read_csv_table(std::string_view text, const HeaderTest& is_header,
                                       std::size_t most_rows);

}  // namespace tiernet
