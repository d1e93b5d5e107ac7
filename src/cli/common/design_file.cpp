#include "cli/common/design_file.hpp"

#include <fmt/format.h>

#include <random>

#include "tiernet/error.hpp"

namespace tiernet::cli {

void write_or_rescue(const OutputFile& file, std::string_view design) {
  try {
    file.write(design);
  } catch (const InputError& error) {
    std::error_code no_folder;
    const std::filesystem::path spare =
        std::filesystem::temp_directory_path(no_folder) /
        fmt::format("tiernet-{:08x}-{}", std::random_device()(), file.path().filename().string());
    std::string message = error.what();
    try {
      OutputFile(spare).write(design);
      message += fmt::format("; the design is in {} instead", spare.string());
    } catch (const InputError&) {
      message += "; the folder for temporary files does not take it either";
    }
    throw InputError(message);
  }
}

}  // namespace tiernet::cli
