#pragma once

#include <string_view>

#include "io/text/output_file.hpp"
#include "tiernet/error.hpp"

namespace tiernet::cli {

/// For a design that could not be written, as on a full disk. It tries the folder for temporary files, and
/// returns the error with what it has done.
InputError rescued(const InputError& error, const std::string& file_name, std::string_view design);

/// Writes a design, or throws the rescued error.
void write_or_rescue(const OutputFile& file, std::string_view design);

}  // namespace tiernet::cli
