#pragma once

#include <cstdint>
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
  friend class DraftFile;

  std::filesystem::path path_;
  std::filesystem::path target_;  // With links followed. Empty for a pipe or a device, which is not replaced.
};

/// The new content of a file, on disk but not yet in its place, so that several files can be replaced
/// together.
class DraftFile {
 public:
  /// Throws InputError, as does `swap_in`. The file must outlive this.
  DraftFile(const OutputFile& file, std::string_view content);
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;
  ~DraftFile() { discard(); }

  void swap_in();
  /// Undoes `swap_in`, where the file system can exchange two files.
  void take_back();

 private:
  void discard();

  const OutputFile& file_;
  int descriptor_ = -1;
  std::filesystem::path spare_;  // The name of the draft and, once they are exchanged, of the old file.
  enum class State : std::uint8_t { kDraft, kExchanged, kCreated, kFinal } state_ = State::kDraft;
};

}  // namespace tiernet
