// The one way in for text: compression, encodings and line endings end here.
#pragma once

#include <filesystem>
#include <string>

#include "core/display.hpp"
#include "tiernet/error.hpp"

namespace tiernet {

/// UTF-8 with "\n" line endings and no byte-order mark, from UTF-8, UTF-16 or, failing both, Windows-1252.
/// Throws InputError for bytes that are not text.
std::string decode_text(std::string bytes);

/// For unpacking. Throws InputError beyond kMostTextBytes.
void append_within_limit(std::string& text, std::string_view more);

/// A plain or gzipped file's decoded text. Throws InputError, naming the file.
std::string read_text_file(const std::filesystem::path& path);

/// Runs `read`, and adds the file's name to any InputError that has none.
template <class Read>
auto in_file(const std::filesystem::path& path, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    Note note = error.note();
    if (note.origin.file.empty()) note.origin.file = path.string();
    throw InputError(std::move(note));
  }
}

}  // namespace tiernet
