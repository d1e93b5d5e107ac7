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
    unsigned colour = 0;          ///< 0xRRGGBB.
    double size = 0;              ///< A width or a diameter, in millimetres on paper.
    std::string level{}, type{};  ///< Those of its rows, if the layer has several styles.
  };

  const char* name;
  GeoPackageWriter::Geometry geometry;
  std::vector<Column> columns;
  std::vector<Style> styles;
  std::vector<Row> rows{};
  bool shows_labels = false;
};

/// `links` comes first. The caller holds the town's `frame_mutex`.
std::vector<ResultLayer> result_layers(const FinishedPlan& plan);

}  // namespace tiernet::geo
