#include "gis/outline.hpp"

#include <ogr_geometry.h>

#include <array>
#include <memory>
#include <numbers>

#include "gis/gdal_scope.hpp"

namespace tiernet::geo {

Line outline_around(const std::vector<Line>& groups, double margin) {
  constexpr double kHalf = std::numbers::sqrt2 / 2;
  constexpr std::array<Point, 8> kOctagon = {
      {{1, 0}, {kHalf, kHalf}, {0, 1}, {-kHalf, kHalf}, {-1, 0}, {-kHalf, -kHalf}, {0, -1}, {kHalf, -kHalf}}};
  constexpr double kToleranceShare = 0.2;
  using Geometry = std::unique_ptr<OGRGeometry>;
  const GdalScope gdal;
  // The hull of an octagon round each point is a buffer, and much quicker to make.
  OGRMultiPolygon pieces;
  for (const Line& points : groups) {
    OGRLineString corners;
    for (const auto& [x, y] : points) {
      for (const auto& [dx, dy] : kOctagon) corners.addPoint(x + margin * dx, y + margin * dy);
    }
    if (const Geometry piece(corners.ConvexHull()); piece) pieces.addGeometry(piece.get());
  }
  Geometry whole(pieces.UnionCascaded());
  if (whole && wkbFlatten(whole->getGeometryType()) != wkbPolygon) whole.reset(whole->ConvexHull());
  if (whole) whole.reset(whole->SimplifyPreserveTopology(margin * kToleranceShare));
  Line ring;
  if (!whole || whole->IsEmpty() || wkbFlatten(whole->getGeometryType()) != wkbPolygon) return ring;
  for (const OGRPoint& point : *whole->toPolygon()->getExteriorRing())
    ring.push_back({point.getX(), point.getY()});
  return ring;
}

}  // namespace tiernet::geo
