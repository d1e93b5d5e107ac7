#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace tiernet {

/// A file to be written later, whole or not at all.
class OutputFile {
 public:
  /// Throws InputError now, before any work is done, if `path` cannot be written or is one of `inputs`.
  explicit OutputFile(std::filesystem::path path, const std::vector<std::filesystem::path>& inputs = {});

  /// Writes beside the file and renames. On failure it throws InputError and leaves the old file as it was.
  void write(std::string_view content) const;

  /// Removes the old file, if there is one.
  void remove() const;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::filesystem::path target_;  // With links followed. Empty for a pipe or a device, which is not replaced.
};

}  // namespace tiernet
