#include "cli/plan/bundled_data.hpp"

#include <cstdlib>
#include <filesystem>
#include <string>

#include "cli/common/process.hpp"

namespace tiernet::cli {

void use_bundled_map_data(const char* started_as) {
  const std::filesystem::path data = program_path(started_as).parent_path().parent_path() / "map-data";
  if (std::error_code unreadable; !exists(data / "proj" / "proj.db", unreadable)) return;
  // PROJ takes the first database that it finds, and still finds the user's grids in the later folders.
  std::string proj_folders = (data / "proj").string();
  for (const char* name : {"PROJ_DATA", "PROJ_LIB"}) {
    if (const char* folders = std::getenv(name)) proj_folders.append(":").append(folders);
  }
  setenv("PROJ_DATA", proj_folders.c_str(), 1);
  unsetenv("PROJ_LIB");
  setenv("GDAL_DATA", (data / "gdal").c_str(), 1);
  setenv("GDAL_DRIVER_PATH", "disable", 1);
}

}  // namespace tiernet::cli
