// The files that show a plan on a map or a drawing.
#pragma once

#include "gis/output_frame.hpp"
#include "plan/results/result_layers.hpp"

namespace tiernet::geo {

/// network.gpkg, network.dxf and, if the streets have a coordinate system, network.kml.
PlanFiles map_files(const FinishedPlan& plan);

/// The layer's style, as QGIS stores it.
std::string qgis_style(const ResultLayer& layer);
std::string kml_file(const std::string& title, const std::vector<const ResultLayer*>& layers,
                     const OutputFrame& degrees);
std::string dxf_file(const std::vector<const ResultLayer*>& layers, const OutputFrame& metres);

}  // namespace tiernet::geo
