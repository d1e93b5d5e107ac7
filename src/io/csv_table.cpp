#include "io/csv_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/display.hpp"
#include "io/attribute_text.hpp"
#include "tiernet/error.hpp"

namespace tiernet {
namespace {

constexpr int kMostTitleRows = 30;

class CsvRowReader {
 public:
  CsvRowReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

  // Skips empty rows.
  bool next(CsvRow& row) {
    row.cells.clear();
    while (row.cells.empty() && at_ < text_.size()) {
      row.line = line_;
      do {
        row.cells.push_back(cell());
      } while (at_++ < text_.size() && text_[at_ - 1] == separator_);
      ++line_;
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    }
    return !row.cells.empty();
  }

  bool quote_left_open() const { return quoted_; }

 private:
  std::string cell() {
    std::string value;
    for (; at_ < text_.size(); ++at_) {
      const char c = text_[at_];
      if (!quoted_ && (c == separator_ || c == '\n')) break;
      if (c == '"' && quoted_ && text_.substr(at_ + 1).starts_with('"')) {
        value += text_[at_++];
      } else if (c == '"' && (quoted_ || trimmed(value).empty())) {
        quoted_ = !quoted_;
      } else {
        value += c;
        line_ += c == '\n';
      }
    }
    return std::string(trimmed(value));
  }

  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  int line_ = 1;
  bool quoted_ = false;
};

// "UTM_X", "x-coord" and "X (m)" all hold the word "x".
bool has_word(const std::string& name, std::string_view word) {
  std::string spaced = " " + folded(name) + " ";
  std::ranges::replace_if(
      spaced, [](char c) { return c >= 0 && (c < 'a' || c > 'z'); }, ' ');
  return spaced.find(fmt::format(" {} ", word)) != std::string::npos;
}

std::optional<CsvTable> as_header(const CsvRow& row, std::string_view x_column, std::string_view y_column,
                                  bool allow_wkt) {
  const auto column = [&](std::string_view name, bool whole) {
    const auto found = std::ranges::find_if(row.cells, [&](const std::string& cell) {
      return whole ? folded(cell) == folded(name) : has_word(cell, name);
    });
    return found == row.cells.end() ? -1 : static_cast<int>(found - row.cells.begin());
  };
  const auto pair = [&](std::string_view x_name, std::string_view y_name, bool whole) {
    const int x = column(x_name, whole), y = column(y_name, whole);
    return x >= 0 && y >= 0 && x != y ? std::optional(CsvTable{row, x, y}) : std::nullopt;
  };
  if (!x_column.empty() || !y_column.empty()) return pair(x_column, y_column, true);
  for (const char* name : {"wkt", "geometry", "geom"}) {
    if (allow_wkt && column(name, true) >= 0) return CsvTable{.header = row, .wkt = column(name, true)};
  }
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
      if (auto header = pair(x, y, whole)) return header;
    }
  }
  return {};
}

void read_rows(CsvRowReader& reader, CsvTable& table) {
  for (CsvRow row; reader.next(row);) {
    if (reader.quote_left_open()) throw InputError(fmt::format("line {}: a quote is never closed", row.line));
    if (row.cells == table.header.cells) continue;
    if (row.cells.size() > table.header.cells.size()) {
      throw InputError(
          fmt::format("line {}: it has {} values, but the header has {}; put values that hold the "
                      "separator in quotes",
                      row.line, row.cells.size(), table.header.cells.size()));
    }
    table.rows.push_back(row);
  }
}

char decimal_mark_of(const CsvTable& table) {
  if (table.wkt >= 0) return '.';
  for (const CsvRow& row : table.rows) {
    for (const int column : {table.x, table.y}) {
      if (const char mark = proved_decimal_mark(row.cell(column))) return mark;
    }
  }
  return 0;
}

}  // namespace

bool CsvTable::names_degrees() const {
  return has_word(header.cell(y), "lat") || has_word(header.cell(y), "latitude");
}

double CsvTable::number(const CsvRow& row, int column, bool assume_decimals) const {
  const std::string text = row.cell(column);
  const char own_mark = text.find(',') == std::string::npos ? '.' : ',';
  // Where a comma is the decimal mark, it does not separate the cells.
  const bool trusted = assume_decimals || (own_mark == '.' && separator != ';');
  const auto value = parse_number(text, decimal_mark != 0 ? decimal_mark : trusted ? own_mark : '\0');
  if (value) return *value;
  refuse(row, column,
         parse_number(text, own_mark)
             ? "clear about its decimals: add a zero to them, or drop the mark between thousands"
             : "a number");
}

void CsvTable::refuse(const CsvRow& row, int column, std::string_view expected) const {
  throw InputError(fmt::format("line {}: {} is {}, but must be {}", row.line, header.cells[column],
                               in_quotes(row.cell(column)), expected));
}

// The separator is the one that yields coordinate columns.
std::optional<CsvTable> read_csv_table(std::string_view text, std::string_view x_name,
                                       std::string_view y_name, bool allow_wkt) {
  for (const char separator : {'\t', ';', ',', '|'}) {
    CsvRowReader reader(text, separator);
    CsvRow row;
    for (int i = 0; i < kMostTitleRows && reader.next(row); ++i) {
      auto table = as_header(row, x_name, y_name, allow_wkt);
      if (!table || (row.cells.size() == 1 && separator != '|')) continue;
      table->separator = separator;
      read_rows(reader, *table);
      table->decimal_mark = decimal_mark_of(*table);
      return table;
    }
  }
  return std::nullopt;
}

}  // namespace tiernet
