#pragma once

#include <gdal_priv.h>

#include <filesystem>

#include "gis/gdal_scope.hpp"

namespace tiernet::geo {

/// A GeoPackage, Shapefile, GeoJSON or OpenStreetMap file, opened so that it cannot lead GDAL to any other.
class MapFile {
 public:
  /// Throws InputError, without the file's name.
  explicit MapFile(const std::filesystem::path& path);

  GDALDataset& dataset() const { return *dataset_; }
  /// Throws InputError if GDAL has met any. A damaged file must not pass for a smaller town.
  void require_no_error() const;

 private:
  GdalScope gdal_;
  MemoryFile unpacked_{""}, osm_settings_{".ini"};
  CPLConfigOptionSetter osm_settings_name_;
  CPLConfigOptionSetter osm_index_;
  GDALDatasetUniquePtr dataset_;
};

}  // namespace tiernet::geo
