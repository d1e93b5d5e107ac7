#pragma once

#include <cpl_conv.h>
#include <cpl_error.h>

#include <string>
#include <string_view>

namespace tiernet::geo {

/// While it lives, GDAL on this thread prints nothing and fetches nothing.
class GdalScope {
 public:
  GdalScope();
  GdalScope(const GdalScope&) = delete;
  GdalScope& operator=(const GdalScope&) = delete;
  ~GdalScope();

  /// GDAL's first error since the scope began, or empty.
  const std::string& error() const { return error_; }

 private:
  std::string error_;
  CPLConfigOptionSetter no_remote_files_{"CPL_VSIL_CURL_ALLOWED_FILENAME", "none", false};
  // Its virtual tables let a GeoPackage read any file.
  CPLConfigOptionSetter no_spatialite_{"SPATIALITE_LOAD", "NO", false};
  CPLConfigOptionSetter no_side_files_{"GDAL_PAM_ENABLED", "NO", false};
  CPLConfigOptionSetter no_size_files_{"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO", false};
};

/// A file in GDAL's memory, with a name of its own.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view extension);
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile();

  const char* name() const { return name_.c_str(); }
  void fill(std::string content);
  std::string_view content() const;

 private:
  std::string name_;
  std::string buffer_;
};

}  // namespace tiernet::geo
