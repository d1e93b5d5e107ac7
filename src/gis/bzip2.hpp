#pragma once

#include <filesystem>
#include <string>

namespace tiernet::geo {

/// The content of a .bz2 file, which GDAL cannot open. Throws InputError, without the file's name.
std::string read_bzip2(const std::filesystem::path& path);

}  // namespace tiernet::geo
