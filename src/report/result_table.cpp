#include "report/result_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "core/display.hpp"
#include "io/json/json_document.hpp"
#include "io/tables/csv_writer.hpp"
#include "report/headline.hpp"

namespace tiernet {
namespace {

template <class Text, class Number>
std::string written(const ResultTable::Cell& cell, const char* nothing, const Text& text,
                    const Number& number) {
  if (const auto* value = std::get_if<std::string>(&cell)) return text(*value);
  if (const auto* value = std::get_if<double>(&cell)) return number(*value);
  return nothing;
}

std::size_t letter_count(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

}  // namespace

ResultTable::Cell number_cell(std::optional<double> value) {
  if (!value) return {};
  return std::round(*value * 100) / 100 + 0.0;  // Adding 0 turns -0 into 0.
}

std::string table_text(const ResultTable& table) {
  constexpr std::size_t kMostRows = 12;
  std::string text = fmt::format("\n{}\n{}", table.title, wrapped(table.text));
  if (table.rows.empty()) return text;
  std::vector<std::vector<std::string>> lines(1);
  for (const auto& [key, label, unit] : table.columns)
    lines[0].push_back(unit.empty() ? label : fmt::format("{}, {}", label, printable(unit)));
  for (std::size_t row = 0; row < std::min(table.rows.size(), kMostRows); ++row) {
    std::vector<std::string>& line = lines.emplace_back();
    for (const ResultTable::Cell& cell : table.rows[row].cells)
      line.push_back(written(cell, "-", printable, rounded_amount));
  }
  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], letter_count(line[i]));
  }
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i)
      text += std::string(widths[i] + 2 - letter_count(line[i]), ' ') + line[i];
    text += '\n';
  }
  if (table.rows.size() > kMostRows)
    text += fmt::format("  {} more are in {}\n", table.rows.size() - kMostRows, table.file_name());
  return text;
}

std::string table_csv(const ResultTable& table) {
  std::string csv;
  for (const ResultTable::Column& column : table.columns) csv += column.key + ',';
  csv.back() = '\n';
  for (const ResultTable::Row& row : table.rows) {
    for (const ResultTable::Cell& cell : row.cells) csv += written(cell, "", csv_text, display_amount) + ',';
    csv.back() = '\n';
  }
  return csv_file(std::move(csv));
}

std::string table_json(const ResultTable& table) {
  return json_list(table.rows, [&](const ResultTable::Row& row) {
    assert(row.cells.size() == table.columns.size());
    std::string object = "{";
    for (std::size_t i = 0; i < row.cells.size(); ++i)
      add_json(object, table.columns[i].key, written(row.cells[i], "null", json_string, json_number));
    return object + "}";
  });
}

}  // namespace tiernet
