#include "gis/outline.hpp"

#include <ogr_geometry.h>

#include <memory>

#include "gis/gdal_scope.hpp"

namespace tiernet::geo {

Line outline_around(const std::vector<Line>& lines, double margin) {
  constexpr int kSegmentsPerQuarter = 2;
  constexpr double kToleranceShare = 0.2;
  using Geometry = std::unique_ptr<OGRGeometry>;
  const GdalScope gdal;
  // Uniting many small buffers is much quicker than buffering a branching whole.
  OGRMultiPolygon pieces;
  for (const Line& points : lines) {
    OGRLineString line;
    for (const auto& [x, y] : points) line.addPoint(x, y);
    if (points.size() == 1) line.addPoint(points[0].x, points[0].y);
    if (const Geometry piece(line.Buffer(margin, kSegmentsPerQuarter)); piece) pieces.addGeometry(piece.get());
  }
  Geometry whole(pieces.UnionCascaded());
  if (whole && wkbFlatten(whole->getGeometryType()) != wkbPolygon) whole.reset(whole->ConvexHull());
  if (whole) whole.reset(whole->SimplifyPreserveTopology(margin * kToleranceShare));
  Line ring;
  if (!whole || whole->IsEmpty() || wkbFlatten(whole->getGeometryType()) != wkbPolygon) return ring;
  for (const OGRPoint& point : *whole->toPolygon()->getExteriorRing()) ring.push_back({point.getX(), point.getY()});
  return ring;
}

}  // namespace tiernet::geo
