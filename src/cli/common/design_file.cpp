#include "cli/common/design_file.hpp"

#include <fmt/format.h>

#include <random>

namespace tiernet::cli {

InputError rescued(const InputError& error, const std::string& file_name, std::string_view design) {
  std::error_code no_folder;
  const std::filesystem::path spare = std::filesystem::temp_directory_path(no_folder) /
                                      fmt::format("tiernet-{:08x}-{}", std::random_device()(), file_name);
  Note note = error.note();
  try {
    OutputFile(spare).write(design);
    note.text += fmt::format("; the design is in {} instead", spare.string());
  } catch (const InputError&) {
    note.text += "; the folder for temporary files does not take it either";
  }
  return InputError(std::move(note));
}

void write_or_rescue(const OutputFile& file, std::string_view design) {
  try {
    file.write(design);
  } catch (const InputError& error) {
    throw rescued(error, file.path().filename().string(), design);
  }
}

}  // namespace tiernet::cli
