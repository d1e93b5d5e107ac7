#pragma once

#include <gdal_priv.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <list>
#include <string>
#include <vector>

#include "gis/gdal_scope.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {

/// A map file, or an archive or folder of them, opened so that it cannot lead GDAL to any other.
class MapFile {
 public:
  enum class Format : std::uint8_t { other, geojson, openstreetmap, kml, dxf, workbook };

  struct Dataset {
    GDALDatasetUniquePtr gdal;
    Format format = Format::other;
    std::string stem;              ///< The name of its one layer, where the format gives that none.
    bool crs_is_presumed = false;  ///< GeoJSON that states none.
    std::string unit{};            ///< That a drawing's header claims.
  };

  /// Of an archive's members, only those whose stem `is_wanted` are opened, if there are any. With
  /// `whole_blocks`, a block in a drawing is one point. Throws InputError, without the file's name.
  MapFile(const std::filesystem::path& path, const std::function<bool(const std::string&)>& is_wanted,
          bool whole_blocks);

  const std::vector<Dataset>& datasets() const { return datasets_; }
  const std::vector<Note>& notes() const { return notes_; }
  /// Throws InputError if GDAL has met any. A damaged file must not pass for a smaller town.
  void require_no_error() const;

 private:
  void open_members(const std::string& folder, const std::function<bool(const std::string&)>& is_wanted);
  void open_file(const std::string& name);
  void open_shapefile(const std::string& name);
  void open_text(std::string text, const std::string& name);
  Dataset& open(const std::string& name, const std::string& original, std::vector<const char*> drivers,
                Format format = Format::other, const char* option = nullptr);
  const char* in_memory(std::string content, std::string_view extension);

  GdalScope gdal_;
  std::list<MemoryFile> unpacked_;
  std::list<CPLConfigOptionSetter> settings_;
  std::vector<Note> notes_;
  std::vector<Dataset> datasets_;
};

}  // namespace tiernet::geo
