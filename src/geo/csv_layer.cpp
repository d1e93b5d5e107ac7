#include <fmt/format.h>

#include <array>

#include "core/display.hpp"
#include "geo/attribute_text.hpp"
#include "geo/layer_formats.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {
namespace {

constexpr int kMostTitleRows = 30;

struct Row {
  int line = 0;
  std::vector<std::string> cells;  // Trimmed, without the empty ones at the end.

  std::string cell(int column) const { return column < std::ssize(cells) ? cells[column] : ""; }
};

class RowReader {
 public:
  RowReader(std::string_view text, char separator) : text_(text), separator_(separator) {}

  // Skips empty rows.
  bool next(Row& row) {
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

struct Header {
  Row row;
  int x = -1, y = -1, wkt = -1;
};

// "UTM_X", "x-coord" and "X (m)" all hold the word "x".
bool has_word(const std::string& name, std::string_view word) {
  std::string spaced = " " + folded(name) + " ";
  std::ranges::replace_if(
      spaced, [](char c) { return c >= 0 && (c < 'a' || c > 'z'); }, ' ');
  return spaced.find(fmt::format(" {} ", word)) != std::string::npos;
}

std::optional<Header> as_header(const Row& row, const LayerRequest& request) {
  const auto column = [&](std::string_view name, bool whole) {
    const auto found = std::ranges::find_if(row.cells, [&](const std::string& cell) {
      return whole ? folded(cell) == folded(name) : has_word(cell, name);
    });
    return found == row.cells.end() ? -1 : static_cast<int>(found - row.cells.begin());
  };
  const auto pair = [&](std::string_view x_name, std::string_view y_name, bool whole) {
    const int x = column(x_name, whole), y = column(y_name, whole);
    return x >= 0 && y >= 0 && x != y ? std::optional(Header{row, x, y}) : std::nullopt;
  };
  if (!request.x_column.empty() || !request.y_column.empty())
    return pair(request.x_column, request.y_column, true);
  for (const char* name : {"wkt", "geometry", "geom"}) {
    if (column(name, true) >= 0) return Header{.row = row, .wkt = column(name, true)};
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

// The separator is the one that yields coordinate columns. The reader is left after the header.
std::pair<Header, RowReader> find_header(std::string_view text, const LayerRequest& request) {
  for (const char separator : {'\t', ';', ',', '|'}) {
    RowReader reader(text, separator);
    Row row;
    for (int i = 0; i < kMostTitleRows && reader.next(row); ++i) {
      const auto header = as_header(row, request);
      if (header && (row.cells.size() > 1 || separator == '|')) return {*header, reader};
    }
  }
  if (!request.x_column.empty() || !request.y_column.empty()) {
    throw InputError(fmt::format("no header row has the columns {} and {}, which the rules name",
                                 in_quotes(request.x_column), in_quotes(request.y_column)));
  }
  throw InputError(
      "no header row names the coordinates; call their columns x and y, lon and lat, or wkt, or name them "
      "under [customers] in the rules");
}

// The mark that the coordinates prove, or 0.
char decimal_mark(const std::vector<Row>& rows, const Header& header) {
  if (header.wkt >= 0) return '.';
  for (const Row& row : rows) {
    for (const int column : {header.x, header.y}) {
      if (const char mark = proved_decimal_mark(row.cell(column))) return mark;
    }
  }
  return 0;
}

Shape shape_of(const Row& row, const Header& header, char mark) {
  const auto wrong = [&](int column, std::string_view expected) {
    return InputError(fmt::format("line {}: {} is {}, but must be {}", row.line, header.row.cells[column],
                                  in_quotes(row.cell(column)), expected));
  };
  if (header.wkt >= 0) {
    const auto shape = row.cell(header.wkt).empty() ? Shape{} : shape_from_wkt(row.cell(header.wkt));
    if (!shape) throw wrong(header.wkt, "a geometry such as POINT (1 2)");
    return *shape;
  }
  if (row.cell(header.x).empty() || row.cell(header.y).empty()) return {};
  const auto coordinate = [&](int column) {
    // With nothing else to go by, "7.421" is degrees; a wrong guess lands far from the streets and is
    // refused.
    const std::string text = row.cell(column);
    const char own_mark = text.find(',') == std::string::npos ? '.' : ',';
    const auto value = parse_number(text, mark != 0 ? mark : own_mark);
    if (!value) throw wrong(column, "a number");
    return *value;
  };
  Shape shape;
  shape.points.push_back({coordinate(header.x), coordinate(header.y)});
  return shape;
}

}  // namespace

Layer read_csv_layer(std::string_view text, const LayerRequest& request) {
  auto [header, reader] = find_header(text, request);
  std::vector<Row> rows;
  for (Row row; reader.next(row);) {
    if (reader.quote_left_open()) throw InputError(fmt::format("line {}: a quote is never closed", row.line));
    if (row.cells == header.row.cells) continue;
    if (row.cells.size() > header.row.cells.size()) {
      throw InputError(
          fmt::format("line {}: it has {} values, but the header has {}; put values that hold the "
                      "separator in quotes",
                      row.line, row.cells.size(), header.row.cells.size()));
    }
    rows.push_back(row);
  }

  Layer layer;
  layer.fields = header.row.cells;
  layer.decimal_mark = decimal_mark(rows, header);
  std::map<std::string, int> wanted;
  for (int column = 0; column < std::ssize(layer.fields); ++column) {
    const std::string name = folded(layer.fields[column]);
    if (!name.empty() && request.wants(name) && !wanted.emplace(name, column).second) {
      throw InputError(fmt::format("line {}: two columns are called {}", header.row.line, in_quotes(name)));
    }
  }
  for (const Row& row : rows) {
    Feature& feature = layer.features.emplace_back();
    feature.number = std::ssize(layer.features);
    feature.line = row.line;
    feature.shape = shape_of(row, header, layer.decimal_mark);
    for (const auto& [name, column] : wanted) {
      if (!row.cell(column).empty()) feature.attributes[name] = row.cells[column];
    }
  }
  return layer;
}

}  // namespace tiernet::geo
