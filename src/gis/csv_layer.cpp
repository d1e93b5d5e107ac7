#include <fmt/format.h>
#include <ogr_p.h>

#include <array>
#include <charconv>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "gis/gdal_features.hpp"
#include "gis/layer_formats.hpp"
#include "gis/local_frame.hpp"
#include "io/tables/point_table.hpp"
#include "io/text/attribute_text.hpp"
#include "streets/attribute_values.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {
namespace {

struct CellShape {
  Shape shape;
  int srid = 0;  // An EPSG code, or 0.
};

// WKT, or as PostGIS writes a geometry: with its SRID in front, or in hexadecimal.
std::optional<CellShape> shape_in_cell(std::string_view text) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  constexpr std::string_view kPrefix = "SRID=";
  CellShape cell;
  if (equal_ignoring_case(text.substr(0, kPrefix.size()), kPrefix)) {
    std::from_chars(text.data() + kPrefix.size(), text.data() + text.size(), cell.srid);
    text.remove_prefix(text.find(';') + 1);
  }
  if (text.starts_with("\\x")) text.remove_prefix(2);
  const std::string written(text);
  OGRGeometry* geometry = nullptr;
  const char* rest = "";
  if (text.starts_with('0') && text.find_first_not_of("0123456789abcdefABCDEF") == text.npos) {
    geometry = OGRGeometryFromHexEWKB(written.c_str(), &cell.srid, FALSE);
  } else {
    rest = written.c_str();
    OGRGeometryFactory::createFromWkt(&rest, nullptr, &geometry);
  }
  const std::unique_ptr<OGRGeometry> owned(geometry);
  if (!owned || !trimmed(rest).empty()) return {};  // GDAL stops after one geometry.
  cell.shape = shape_of(geometry);
  return cell;
}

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

CellShape shape_in_row(const CsvRow& row, const PointTable& table) {
  const auto is_blank = [&](int column) {
    return row.cell(column).empty() || means_missing(row.cell(column));
  };
  if (table.wkt >= 0) {
    const auto cell = is_blank(table.wkt) ? CellShape{} : shape_in_cell(row.cell(table.wkt));
    if (!cell) table.refuse(row, table.wkt, "a geometry such as POINT (1 2)");
    return *cell;
  }
  if (is_blank(table.x) || is_blank(table.y)) return {};
  // With nothing else to go by, "7.421" is degrees; a wrong guess lands far from the streets and is refused.
  return {{{{table.number(row, table.x, true), table.number(row, table.y, true)}}, {}, {}}};
}

void note_other_unit(const std::string& heading, Layer& layer) {
  const std::string text = folded(heading);
  const std::size_t open = text.find_first_of("([");
  if (open == text.npos) return;
  const std::string_view unit =
      trimmed(std::string_view(text).substr(open + 1, text.find_first_of(")]/", open) - open - 1));
  if (!is_among(unit, {"w", "va", "mw", "mva", "wh", "mwh", "gwh", "gj"})) return;
  layer.notes.push_back({"assumed", fmt::format("the numbers in {} are read as they stand; the presets count "
                                                "in kW and kWh, and units are not converted",
                                                in_quotes(heading))});
}

// Their folded names, by column; empty for those that are not kept.
std::vector<std::string> attribute_columns(const PointTable& table, const LayerRequest& request,
                                           Layer& layer) {
  std::vector<std::string> names(table.header.cells.size());
  for (int column = 0; column < std::ssize(names); ++column) {
    std::string written = table.header.cells[column];
    // "Load (kW)" is the attribute "load".
    if (request.wants(folded(written)) || request.wants(column_key(written))) note_other_unit(written, layer);
    if (!request.wants(folded(written)) && request.wants(column_key(written))) written = column_key(written);
    const std::string name = folded(written);
    if (name.empty() || column == table.x || column == table.y || column == table.wkt) continue;
    if (layer.fields.emplace(name, written).second) {
      names[column] = name;
    } else if (request.wants(name)) {
      table.header.fail(fmt::format("two columns are called {}; rename one", in_quotes(name)));
    }
  }
  return names;
}

}  // namespace

bool has_coordinates(std::string_view text, const LayerRequest& request) {
  return read_point_table(text, request.x_column, request.y_column, true, kMostNodes).has_value();
}

Layer read_csv_layer(std::string_view text, const LayerRequest& request, char presumed_mark) {
  PointTable table = find_table(text, request);
  Layer layer;
  const std::vector<std::string> names = attribute_columns(table, request, layer);
  table.refuse_totals(table.header.column({"id"}));
  table.infer_decimal_mark(std::array{table.x, table.y});
  int srid = 0;
  for (const CsvRow& row : table.rows) {
    Feature& feature = layer.features.emplace_back();
    feature.number = std::ssize(layer.features);
    feature.line = row.line;
    CellShape cell = shape_in_row(row, table);
    if (cell.srid > 0 && srid > 0 && cell.srid != srid)
      row.fail("its SRID differs from that of the rows above; give all rows one coordinate system");
    srid = std::max(srid, cell.srid);
    feature.shape = std::move(cell.shape);
    for (int column = 0; column < std::ssize(row.cells); ++column) {
      if (!names[column].empty() && !row.cells[column].empty())
        feature.attributes[names[column]] = row.cells[column];
    }
  }
  if (srid > 0) layer.crs = crs_from_code(fmt::format("EPSG:{}", srid));
  // Where a comma is the decimal mark, it does not separate the cells.
  infer_decimal_marks(layer, request, table.decimal_mark, table.separator == ',' ? '.' : presumed_mark);
  return layer;
}

}  // namespace tiernet::geo
