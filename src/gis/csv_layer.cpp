#include <fmt/format.h>

#include <array>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "gis/layer_formats.hpp"
#include "io/tables/point_table.hpp"
#include "io/text/attribute_text.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {
namespace {

PointTable find_table(std::string_view text, const LayerRequest& request) {
  if (auto table = read_point_table(text, request.x_column, request.y_column, true, kMostNodes))
    return std::move(*table);
  if (!request.x_column.empty() || !request.y_column.empty()) {
    throw InputError(fmt::format("no header row has the columns {} and {}, which the rules name",
                                 in_quotes(request.x_column), in_quotes(request.y_column)));
  }
  throw InputError(
      "no header row names the coordinates; call their columns x and y, lon and lat, or wkt, or name them "
      "under [customers] in the rules");
}

Shape shape_of(const CsvRow& row, const PointTable& table) {
  if (table.wkt >= 0) {
    const auto shape = row.cell(table.wkt).empty() ? Shape{} : shape_from_wkt(row.cell(table.wkt));
    if (!shape) table.refuse(row, table.wkt, "a geometry such as POINT (1 2)");
    return *shape;
  }
  if (row.cell(table.x).empty() || row.cell(table.y).empty()) return {};
  // With nothing else to go by, "7.421" is degrees; a wrong guess lands far from the streets and is refused.
  Shape shape;
  shape.points.push_back({table.number(row, table.x, true), table.number(row, table.y, true)});
  return shape;
}

}  // namespace

Layer read_csv_layer(std::string_view text, const LayerRequest& request) {
  PointTable table = find_table(text, request);
  Layer layer;
  layer.fields = table.header.cells;
  std::map<std::string, int> wanted;
  for (int column = 0; column < std::ssize(layer.fields); ++column) {
    // "Load (kW)" is the attribute "load".
    const std::string key = column_key(layer.fields[column]);
    if (!request.wants(folded(layer.fields[column])) && request.wants(key)) layer.fields[column] = key;
    const std::string name = folded(layer.fields[column]);
    if (!name.empty() && request.wants(name) && !wanted.emplace(name, column).second) {
      throw InputError(fmt::format("line {}: two columns are called {}", table.header.line, in_quotes(name)));
    }
  }
  table.refuse_totals(table.header.column({"id"}));
  table.infer_decimal_mark(std::array{table.x, table.y});
  layer.decimal_mark = table.decimal_mark;
  for (const CsvRow& row : table.rows) {
    Feature& feature = layer.features.emplace_back();
    feature.number = std::ssize(layer.features);
    feature.line = row.line;
    feature.shape = shape_of(row, table);
    for (const auto& [name, column] : wanted) {
      if (!row.cell(column).empty()) feature.attributes[name] = row.cells[column];
    }
  }
  return layer;
}

}  // namespace tiernet::geo
