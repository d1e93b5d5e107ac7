#pragma once

#include <string_view>

#include "io/text/output_file.hpp"

namespace tiernet::cli {

/// Writes a design. If that fails, as on a full disk, it tries the folder for temporary files, and then
/// throws InputError with what it has done.
void write_or_rescue(const OutputFile& file, std::string_view design);

}  // namespace tiernet::cli
