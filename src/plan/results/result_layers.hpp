// A plan as map layers, from which the GeoPackage, the KML and the DXF file are all written.
#pragma once

#include "gis/geopackage.hpp"
#include "plan/finished_plan.hpp"

namespace tiernet::geo {

struct ResultLayer {
  using Value = GeoPackageWriter::Value;
  struct Column {
    std::string name;
    GeoPackageWriter::Type type = GeoPackageWriter::Type::text;
  };
  struct Row {
    Line shape;  ///< In the streets' coordinates. It is empty if the row has no place.
    std::vector<Value> values;
    std::string label{};  ///< Its name or id.
    int style = 0;
  };
  /// How some rows are drawn.
  struct Style {
    std::string title;
    unsigned colour = 0;  ///< 0xRRGGBB.
    double size = 0;      ///< A width or a diameter, in millimetres on paper.
    std::string key{};    ///< What the layer's `style_key` gives for its rows.
    bool is_dashed = false;
  };

  const char* name;
  GeoPackageWriter::Geometry geometry;
  std::vector<Column> columns;
  std::vector<Style> styles;
  std::vector<Row> rows{};
  bool shows_labels = false;
  std::string style_key{};  ///< If it has several styles: the QGIS expression that tells them apart.
};

/// `links` comes first. The caller holds the town's `frame_mutex`.
std::vector<ResultLayer> result_layers(const FinishedPlan& plan);

/// For those who make layers. The first adds columns to `links` too.
void add_protection_layers(const FinishedPlan& plan, std::vector<ResultLayer>& layers);
/// None if it is not finite.
ResultLayer::Value rounded_value(double value, double steps = 1e4);
/// With a year for each row, or with no years and so no column.
void add_year_column(ResultLayer& layer, const BuildYears::List& years);

}  // namespace tiernet::geo
