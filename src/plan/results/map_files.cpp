#include "plan/results/map_files.hpp"

#include <array>

#include "core/display.hpp"

namespace tiernet::geo {
namespace {

// QGIS takes a layer's default style from this table.
void add_styles(GeoPackageWriter& file, const std::vector<ResultLayer>& layers) {
  file.begin_table("layer_styles", GeoPackageWriter::Geometry::none,
                   {{"f_table_catalog"},
                    {"f_table_schema"},
                    {"f_table_name"},
                    {"f_geometry_column"},
                    {"styleName"},
                    {"styleQML"},
                    {"styleSLD"},
                    {"useAsDefault", GeoPackageWriter::Type::integer},
                    {"description"},
                    {"owner"},
                    {"ui"},
                    {"update_time"}});
  for (const ResultLayer& layer : layers)
    file.add_row({}, {"", "", layer.name, "geom", layer.name, qgis_style(layer), "", 1, "Tiernet", ""});
}

std::string geopackage_file(const std::vector<ResultLayer>& layers, const std::string& crs) {
  GeoPackageWriter file(crs);
  for (const ResultLayer& layer : layers) {
    std::vector<GeoPackageWriter::Column> columns;
    columns.reserve(layer.columns.size());
    for (const ResultLayer::Column& column : layer.columns)
      columns.push_back({column.name.c_str(), column.type});
    file.begin_table(layer.name, layer.geometry, columns);
    for (const ResultLayer::Row& row : layer.rows) file.add_row(row.shape, row.values);
  }
  add_styles(file, layers);
  return file.finish();
}

}  // namespace

PlanFiles map_files(const FinishedPlan& plan) {
  const std::lock_guard lock(plan.town->frame_mutex);
  const std::vector<ResultLayer> layers = result_layers(plan);
  std::vector<const ResultLayer*> drawn;  // From the bottom up.
  for (const std::string_view name :
       {"service_areas", "rings", "reliable_streets", "trenches", "links", "spare_links", "customers",
        "unserved", "facilities", "open_points", "sources"}) {
    const auto layer = std::ranges::find(layers, name, &ResultLayer::name);
    if (layer != layers.end()) drawn.push_back(&*layer);
  }

  const std::string& crs = plan.town->frame.input_crs();
  const Point middle = plan.town->frame.to_input({{0, 0}}).front();
  PlanFiles files;
  files["network.gpkg"] = geopackage_file(layers, crs);
  files["network.dxf"] = dxf_file(drawn, OutputFrame::plane(crs, middle));
  // On a globe, trenches would only double the links.
  std::erase_if(drawn, [](const ResultLayer* layer) { return layer->name == std::string_view("trenches"); });
  if (const auto degrees = OutputFrame::degrees(crs))
    files["network.kml"] = kml_file(plan.problem().spec().name, drawn, *degrees);
  return files;
}

}  // namespace tiernet::geo
