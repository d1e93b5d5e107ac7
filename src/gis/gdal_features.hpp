// GDAL's features as ours.
#pragma once

#include <ogrsf_frmts.h>

#include "streets/layer.hpp"

namespace tiernet::geo {

/// In two dimensions. The faces of a solid become its footprint.
Shape shape_of(const OGRGeometry* geometry);

std::string to_wkt(const OGRSpatialReference& crs);

/// As WKT; empty for none.
std::string crs_of(const OGRSpatialReference* crs);

/// Reads the features of one of GDAL's layers with all their attributes, also those that OpenStreetMap's
/// converters pack into `other_tags`.
class FeatureReader {
 public:
  /// Adds the layer's fields and coordinate system to `layer`.
  FeatureReader(OGRLayer& source, Layer& layer);

  Feature read(const OGRFeature& source) const;
  /// Also adds its tags to the layer's fields.
  void add(Feature feature);

 private:
  Layer& layer_;
  std::vector<std::string> names_;  // Folded, by field.
  std::string key_;
};

}  // namespace tiernet::geo
