#include "gis/geopackage.hpp"

#include <ogrsf_frmts.h>

#include <array>
#include <stdexcept>

#include "gis/gdal_scope.hpp"

namespace tiernet::geo {

struct GeoPackageWriter::State {
  GdalScope gdal;
  MemoryFile file{".gpkg"};
  OGRSpatialReference crs;
  GDALDatasetUniquePtr dataset;
  OGRLayer* table = nullptr;
  Geometry geometry = Geometry::point;

  void require(bool done) const {
    if (!done) throw std::runtime_error("GDAL could not write a GeoPackage: " + gdal.error());
  }
};

GeoPackageWriter::GeoPackageWriter(const std::string& crs) : state_(std::make_unique<State>()) {
  if (crs.empty()) {
    state_->crs.SetLocalCS("Undefined Cartesian SRS");
  } else {
    state_->crs.importFromWkt(crs.c_str());
  }
  state_->crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  GDALDriver* driver = GetGDALDriverManager()->GetDriverByName("GPKG");
  state_->require(driver != nullptr);
  state_->dataset.reset(driver->Create(state_->file.name(), 0, 0, 0, GDT_Unknown, nullptr));
  state_->require(state_->dataset && state_->dataset->StartTransaction() == OGRERR_NONE);
}

GeoPackageWriter::~GeoPackageWriter() = default;

void GeoPackageWriter::begin_table(const char* name, Geometry geometry, const std::vector<Column>& columns) {
  constexpr std::array kGeometries = {wkbPoint, wkbLineString, wkbPolygon, wkbNone};
  constexpr std::array kTypes = {OFTString, OFTReal, OFTInteger};
  state_->geometry = geometry;
  state_->table = state_->dataset->CreateLayer(name, geometry == Geometry::none ? nullptr : &state_->crs,
                                               kGeometries[static_cast<int>(geometry)]);
  state_->require(state_->table != nullptr);
  for (const Column& column : columns) {
    OGRFieldDefn field(column.name, kTypes[static_cast<int>(column.type)]);
    state_->require(state_->table->CreateField(&field) == OGRERR_NONE);
  }
}

void GeoPackageWriter::add_row(const Line& points, const std::vector<Value>& values) {
  OGRFeature feature(state_->table->GetLayerDefn());
  for (int i = 0; i < std::ssize(values); ++i) {
    if (const auto* text = std::get_if<std::string>(&values[i])) feature.SetField(i, text->c_str());
    if (const auto* real = std::get_if<double>(&values[i])) feature.SetField(i, *real);
    if (const auto* integer = std::get_if<int>(&values[i])) feature.SetField(i, *integer);
  }
  if (state_->geometry == Geometry::line) {
    OGRLineString line;
    for (const auto& [x, y] : points) line.addPoint(x, y);
    feature.SetGeometry(&line);
  } else if (state_->geometry == Geometry::polygon && !points.empty()) {
    OGRLinearRing ring;
    for (const auto& [x, y] : points) ring.addPoint(x, y);
    OGRPolygon polygon;
    polygon.addRing(&ring);
    feature.SetGeometry(&polygon);
  } else if (!points.empty()) {
    const OGRPoint point(points[0].x, points[0].y);
    feature.SetGeometry(&point);
  }
  state_->require(state_->table->CreateFeature(&feature) == OGRERR_NONE);
}

std::string GeoPackageWriter::finish() {
  state_->require(state_->dataset->CommitTransaction() == OGRERR_NONE);
  state_->dataset.reset();
  state_->require(state_->gdal.error().empty());
  return std::string(state_->file.content());
}

}  // namespace tiernet::geo
