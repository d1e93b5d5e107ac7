// A table of a plan, from which the summary, design.json, a CSV file and the report are all written.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace tiernet {

struct ResultTable {
  /// Nothing, a text or a number.
  using Cell = std::variant<std::monostate, std::string, double>;
  struct Column {
    std::string key, label, unit{};
  };
  struct Row {
    std::vector<Cell> cells;
    std::vector<int> edges{}, nodes{};  ///< Of the problem: what the report lights when the row is selected.
  };

  std::string key;  ///< Its name in design.json.
  std::string title;
  std::string text;  ///< What it means, in sentences.
  std::vector<Column> columns;
  std::vector<Row> rows{};

  std::string file_name() const { return "table_" + key + ".csv"; }
};

/// A number to two decimals, or nothing for none.
ResultTable::Cell number_cell(std::optional<double> value);

/// For a terminal, with only the first rows of a long table.
std::string table_text(const ResultTable& table);
/// No text in it can run as a spreadsheet formula.
std::string table_csv(const ResultTable& table);
/// A list with an object for each row.
std::string table_json(const ResultTable& table);

}  // namespace tiernet
