#include "gis/output_frame.hpp"

#include <ogr_spatialref.h>

#include "gis/gdal_scope.hpp"

namespace tiernet::geo {

std::optional<OutputFrame> OutputFrame::towards(const std::string& crs, int epsg_code) {
  const GdalScope gdal;
  OGRSpatialReference from, to;
  if (crs.empty() || from.importFromWkt(crs.c_str()) != OGRERR_NONE || from.IsLocal() ||
      to.importFromEPSG(epsg_code) != OGRERR_NONE)
    return std::nullopt;
  from.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  to.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  OGRCoordinateTransformation* way = OGRCreateCoordinateTransformation(&from, &to);
  if (way == nullptr) return std::nullopt;
  OutputFrame frame;
  frame.name_ = "EPSG " + std::to_string(epsg_code);
  frame.way_.reset(way, OGRCoordinateTransformation::DestroyCT);
  return frame;
}

std::optional<OutputFrame> OutputFrame::degrees(const std::string& crs) {
  constexpr int kWgs84 = 4326;
  return towards(crs, kWgs84);
}

OutputFrame OutputFrame::plane(const std::string& crs, Point near) {
  constexpr int kNorthernZones = 32600, kSouthernZones = 32700, kZones = 60;
  const GdalScope gdal;
  OGRSpatialReference own;
  if (crs.empty() || own.importFromWkt(crs.c_str()) != OGRERR_NONE || !own.IsGeographic()) return {};
  const int zone = static_cast<int>((near.x + 180) / 6) % kZones + 1;
  return towards(crs, (near.y < 0 ? kSouthernZones : kNorthernZones) + zone).value_or(OutputFrame());
}

Line OutputFrame::moved(Line points) const {
  if (!way_) return points;
  for (Point& point : points) way_->Transform(1, &point.x, &point.y);
  return points;
}

}  // namespace tiernet::geo
