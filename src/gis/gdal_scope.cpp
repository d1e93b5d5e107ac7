#include "gis/gdal_scope.hpp"

#include <cpl_http.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <mutex>

namespace tiernet::geo {
namespace {

void keep_first_error(CPLErr severity, CPLErrorNum, const char* message) {
  auto& error = *static_cast<std::string*>(CPLGetErrorHandlerUserData());
  if (severity >= CE_Failure && error.empty()) error = message;
}

// A GeoJSON file, for one, may give its coordinate system as a link.
CPLHTTPResult* refuse_fetch(const char* address, CSLConstList options, GDALProgressFunc, void*,
                            CPLHTTPFetchWriteFunc, void*, void*) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  if (CSLFetchNameValue(options, "CLOSE_PERSISTENT") == nullptr) {
    result->nStatus = 1;
    CPLError(CE_Failure, CPLE_AppDefined, "it refers to %s, and only local files are read", address);
  }
  return result;
}

}  // namespace

GdalScope::GdalScope() {
  static std::once_flag registered;
  std::call_once(registered, [] {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    GDALAllRegister();
    OSRSetPROJEnableNetwork(FALSE);
    // Unless it is told its folders, PROJ also looks for a grid that a layer names in the working folder.
    OSRSetPROJSearchPaths(CPLStringList(OSRGetPROJSearchPaths()).List());
  });
  CPLPushErrorHandlerEx(keep_first_error, &error_);
  CPLHTTPPushFetchCallback(refuse_fetch, nullptr);
}

GdalScope::~GdalScope() {
  CPLHTTPPopFetchCallback();
  CPLPopErrorHandler();
}

MemoryFile::MemoryFile(std::string_view extension)
    : name_(fmt::format("/vsimem/tiernet-{}{}", fmt::ptr(this), extension)) {}

MemoryFile::~MemoryFile() {
  VSIUnlink(name());
}

void MemoryFile::fill(std::string content) {
  buffer_ = std::move(content);
  VSIFCloseL(VSIFileFromMemBuffer(name(), reinterpret_cast<GByte*>(buffer_.data()), buffer_.size(), FALSE));
}

std::string_view MemoryFile::content() const {
  vsi_l_offset size = 0;
  const GByte* bytes = VSIGetMemFileBuffer(name(), &size, FALSE);
  return {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)};
}

}  // namespace tiernet::geo
