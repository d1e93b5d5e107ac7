#include "gis/map_file.hpp"

#include <ogrsf_frmts.h>

#include <array>
#include <fstream>

#include "gis/bzip2.hpp"
#include "gis/crs_guard.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/nesting.hpp"
#include "io/text/text_file.hpp"

namespace tiernet::geo {
namespace {

constexpr const char* kOsmSettings = R"(closed_ways_are_polygons=building
[points]
osm_id=yes
[lines]
osm_id=yes
attributes=highway
[multipolygons]
osm_id=yes
attributes=building
[multilinestrings]
[other_relations]
)";

bool holds_json(const std::filesystem::path& path) {
  char first = 0;
  std::ifstream(path) >> first;
  const std::string name = folded(path.filename().string());
  return first == '{' || name.ends_with("json") || name.ends_with("json.gz");
}

void guard_shapefile(std::filesystem::path path) {
  for (const char* extension : {".prj", ".PRJ"}) {
    std::error_code absent;
    if (exists(path.replace_extension(extension), absent)) refuse_paths_in_crs(read_text_file(path));
  }
}

// GDAL reads a definition only when a layer asks for it.
void guard_geopackage(GDALDataset& dataset) {
  const auto for_each_value = [&](const char* query, void (*visit)(std::string_view)) {
    const auto release = [&](OGRLayer* result) { dataset.ReleaseResultSet(result); };
    const std::unique_ptr<OGRLayer, decltype(release)> rows(dataset.ExecuteSQL(query, nullptr, nullptr),
                                                            release);
    if (!rows) throw InputError("its table of coordinate systems cannot be read");
    for (const auto& row : *rows) {
      for (int field = 0; field < row->GetFieldCount(); ++field) visit(row->GetFieldAsString(field));
    }
  };
  for_each_value("SELECT type FROM sqlite_master WHERE lower(name) = 'gpkg_spatial_ref_sys'",
                 [](std::string_view type) {
                   if (type != "table") throw InputError("its coordinate systems are not in a plain table");
                 });
  for_each_value("SELECT * FROM gpkg_spatial_ref_sys", refuse_paths_in_crs);
}

}  // namespace

MapFile::MapFile(const std::filesystem::path& path)
    : osm_settings_name_("OSM_CONFIG_FILE", osm_settings_.name(), false),
      // The faster index needs rising ids, which a file saved from an editor does not have.
      osm_index_("OSM_USE_CUSTOM_INDEXING", path.extension() == ".pbf" ? "YES" : "NO", false) {
  osm_settings_.fill(kOsmSettings);
  const std::string extension = folded(path.extension().string());
  std::string name = std::filesystem::absolute(path).string();
  // Never VRT or GML, which can name other files; and each of the others only behind its guard.
  std::array<const char*, 3> drivers = {"GPKG", "OSM", nullptr};
  if (extension == ".shp") {
    guard_shapefile(path);
    drivers = {"ESRI Shapefile"};
  } else if (extension == ".bz2") {
    unpacked_.fill(read_bzip2(path));
    name = unpacked_.name();
  } else if (holds_json(path)) {
    std::string text = read_text_file(path);
    require_shallow_json(text);
    refuse_paths_in_geojson_crs(text);
    unpacked_.fill(std::move(text));
    name = unpacked_.name();
    drivers = {"GeoJSON"};
  }
  dataset_.reset(GDALDataset::Open(name.c_str(), GDAL_OF_VECTOR, drivers.data()));
  if (!dataset_) {
    require_no_error();
    throw InputError(
        "it is not a readable GeoPackage, Shapefile (.shp), GeoJSON, CSV (.csv) or OpenStreetMap file");
  }
  if (std::string_view(dataset_->GetDriverName()) == "GPKG") guard_geopackage(*dataset_);
}

void MapFile::require_no_error() const {
  if (!gdal_.error().empty()) throw InputError(gdal_.error());
}

}  // namespace tiernet::geo
