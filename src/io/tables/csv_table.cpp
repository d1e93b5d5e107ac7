#include "io/tables/csv_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "core/validation.hpp"
#include "io/tables/csv_writer.hpp"
#include "io/text/attribute_text.hpp"
#include "tiernet/error.hpp"

namespace tiernet {
namespace {

constexpr std::size_t kMostColumns = 16'384;
constexpr std::size_t kMostSpreadsheetRows = std::size_t{1} << 21;  // All but a few may be empty.

class CsvRowReader {
 public:
  CsvRowReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

  // Skips empty rows.
  bool next(CsvRow& row) {
    row.cells.clear();
    while (row.cells.empty() && at_ < text_.size()) {
      row.line = line_;
      std::size_t column = 0;
      do {
        std::string value = cell();
        if (!value.empty()) {
          if (column >= kMostColumns && columns_ > 0)
            row.fail(fmt::format("the limit is {} columns", kMostColumns));
          row.cells.resize(std::min(column, kMostColumns - 1));
          row.cells.push_back(std::move(value));
        }
        ++column;
      } while (at_++ < text_.size() && text_[at_ - 1] == separator_);
      ++line_;
    }
    return !row.cells.empty();
  }

  void continue_in(std::string_view whole_text, std::size_t columns) {
    const std::string_view read = text_.substr(0, at_ - 1);
    spaced_ = read.substr(read.rfind('\n') + 1).find(std::string{separator_, ' '}) != read.npos;
    text_ = whole_text;
    columns_ = columns;
  }
  bool quote_left_open() const { return quoted_; }

 private:
  // In an address or a sentence, a space follows each comma.
  std::size_t separators_in(std::string_view value) const {
    std::size_t count = 0;
    for (std::size_t at = 0; at < value.size(); ++at)
      count += value[at] == separator_ && (spaced_ || !value.substr(at + 1).starts_with(' '));
    return count;
  }

  // A quote that is left open, or a ditto mark, makes one cell of the rows up to the next quote.
  void refuse_stray_quote(std::string_view value, std::size_t quoted_size) const {
    const auto breaks = static_cast<int>(std::ranges::count(value, '\n'));
    if (breaks == 0) return;
    const bool may_be_geometry = value.ends_with(')');
    const bool holds_a_row =
        separator_ != ' ' && columns_ > 2 && !may_be_geometry && separators_in(value) + 1 >= columns_;
    if (holds_a_row || !trimmed(value.substr(quoted_size)).empty())
      CsvRow{line_ - breaks, {}}.fail(
          "a quote opens here and takes in the rows below; close it, or remove it");
  }

  std::string cell() {
    while (separator_ == ' ' && at_ < text_.size() && text_[at_] == ' ') ++at_;
    std::string value;
    bool may_open = true;
    std::size_t quoted_size = 0;
    for (; at_ < text_.size(); ++at_) {
      const char c = text_[at_];
      if (!quoted_ && (c == separator_ || c == '\n')) break;
      if (c == '"' && quoted_ && text_.substr(at_ + 1).starts_with('"')) {
        value += text_[at_++];
      } else if (c == '"' && quoted_) {
        quoted_ = false;
        quoted_size = value.size();
      } else if (c == '"' && std::exchange(may_open, false) && trimmed(value).empty()) {
        quoted_ = true;
        value.clear();
      } else {
        value += c;
        line_ += c == '\n';
      }
    }
    if (columns_ > 0 && quoted_size > 0) refuse_stray_quote(value, quoted_size);
    const std::string_view written =
        quoted_size > 0 ? std::string_view(value).substr(0, quoted_size) : trimmed(value);
    if (written.starts_with('\'') && needs_text_mark(written)) return std::string(written.substr(1));
    return std::string(trimmed(value));
  }

  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  int line_ = 1;
  bool quoted_ = false;
  bool spaced_ = false;      // The header has a space after its separators.
  std::size_t columns_ = 0;  // 0 while the header is sought, in a text that may be no table at all.
};

// Markdown draws one under the header, and people between sections.
bool is_rule(const CsvRow& row) {
  const auto is_dashes = [](const std::string& cell) { return cell.find_first_not_of("-=_:") == cell.npos; };
  return std::ranges::all_of(row.cells, is_dashes) &&
         std::ranges::any_of(row.cells, [](const std::string& cell) { return cell.size() >= 3; });
}

void read_rows(CsvRowReader& reader, CsvTable& table, std::size_t most_rows) {
  for (CsvRow row; reader.next(row);) {
    if (reader.quote_left_open()) row.fail("a quote is never closed");
    if (row.cells == table.header.cells || is_rule(row)) continue;
    if (row.cells.size() > table.header.cells.size()) {
      row.fail(
          fmt::format("it has {} values, but the header has {}; put values that hold the separator in quotes",
                      row.cells.size(), table.header.cells.size()));
    }
    if (table.rows.size() == most_rows) row.fail(fmt::format("the limit is {} rows", most_rows));
    table.rows.push_back(row);
  }
}

}  // namespace

const std::string& CsvRow::cell(int column) const {
  static const std::string kEmpty;
  return column >= 0 && column < std::ssize(cells) ? cells[column] : kEmpty;
}

int CsvRow::column(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view key : keys) {
    const auto found = std::ranges::find(cells, key, column_key);
    if (found != cells.end()) return static_cast<int>(found - cells.begin());
  }
  return -1;
}

void CsvRow::fail(std::string_view cause) const {
  throw InputError(std::string(cause), {.line = line});
}

std::string column_key(std::string_view name) {
  std::string plain = with_plain_spaces(folded(name));
  if (plain.ends_with(')') || plain.ends_with(']'))
    plain.resize(std::min(plain.size(), plain.find_last_of("([")));
  std::string key;
  for (const char c : plain) {
    const bool parts_words = std::string_view(" \t\n_-.:").find(c) != std::string_view::npos;
    if (!parts_words || (!key.empty() && key.back() != '_')) key += parts_words ? '_' : c;
  }
  if (key.ends_with('_')) key.pop_back();
  return key;
}

void CsvTable::infer_decimal_mark(std::span<const int> columns) {
  if (decimal_mark != 0) return;
  for (const CsvRow& row : rows) {
    for (const int column : columns) {
      const char mark = proved_decimal_mark(row.cell(column));
      if (mark == 0 || mark == decimal_mark) continue;
      if (std::exchange(decimal_mark, mark) == 0) continue;
      decimal_mark = 0;
      return;
    }
  }
}

double CsvTable::number(const CsvRow& row, int column, bool assume_decimals) const {
  const std::string& text = row.cell(column);
  const char own_mark = text.find(',') == std::string::npos ? '.' : ',';
  // Where a comma is the decimal mark, it does not separate the cells.
  const bool trusted = assume_decimals || (own_mark == '.' && separator == ',');
  const auto value = parse_number(text, decimal_mark != 0 ? decimal_mark : trusted ? own_mark : '\0');
  if (value) return *value;
  refuse(row, column,
         parse_number(text, own_mark) ? "clear about its decimals: drop the mark if it is between thousands, "
                                        "or else add a zero at the end"
                                      : "a number");
}

bool CsvTable::yes_or_no(const CsvRow& row, int column) const {
  if (const auto answer = parse_yes_or_no(row.cell(column))) return *answer;
  refuse(row, column, "yes or no");
}

void CsvTable::refuse_totals(int column) const {
  static constexpr auto kWords =
      std::to_array<std::string_view>({"total", "totals", "grand_total", "sum", "summe", "gesamt"});
  if (rows.empty()) return;
  for (const int place : {0, column}) {
    if (find_word(column_key(rows.back().cell(place)), kWords))
      rows.back().fail("this row looks like totals; remove it or, if it is data, move it up");
  }
}

void CsvTable::refuse(const CsvRow& row, int column, std::string_view expected) const {
  row.fail(fmt::format("{} is {}, but must be {}", printable(header.cell(column)),
                       in_quotes(row.cell(column)), expected));
}

std::optional<CsvTable> read_csv_table(std::string_view text, const HeaderTest& is_header,
                                       std::size_t most_rows) {
  const std::string_view top =
      text.size() <= kMostTitleBytes ? text : text.substr(0, text.rfind('\n', kMostTitleBytes) + 1);
  // A header of one column passes under any separator, so it comes last, under one that is in no text.
  for (const char separator : {'\t', ';', ',', '|', ':', '~', '^', '\x1f', ' ', '\0'}) {
    if (separator != '\0' && top.find(separator) == std::string_view::npos) continue;
    CsvRowReader reader(top, separator);
    CsvRow row;
    for (int i = 0; i <= kMostTitleLines && reader.next(row); ++i) {
      if ((row.cells.size() == 1 && separator != '\0') || reader.quote_left_open() || !is_header(row))
        continue;
      CsvTable table{.header = row, .separator = separator};
      reader.continue_in(text, row.cells.size());
      // Counting is quick, and storing too many rows takes gigabytes.
      validation::at_most(std::ranges::count(text, '\n'), std::max(most_rows, kMostSpreadsheetRows), "lines");
      read_rows(reader, table, most_rows);
      return table;
    }
  }
  return std::nullopt;
}

}  // namespace tiernet
