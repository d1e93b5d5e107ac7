#include <fmt/format.h>
#include <iconv.h>
#include <simdjson.h>

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "core/limits.hpp"
#include "core/validation.hpp"
#include "io/text/text_file.hpp"

namespace tiernet {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

// Null for UTF-8. Without a byte-order mark, zeros give UTF-16 away: our formats all start in ASCII.
const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return "UTF-16LE";
  if (bytes.size() >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return "UTF-16BE";
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xd0\xcf\x11\xe0"))
    throw InputError("it is not a text file, but a workbook or an archive; save it as CSV, or unpack it");
  if (const std::size_t zero = bytes.find('\0'); zero != std::string_view::npos) {
    throw InputError(fmt::format("it is not a text file: line {} holds a zero byte",
                                 1 + std::ranges::count(bytes.substr(0, zero), '\n')));
  }
  if (simdjson::validate_utf8(bytes.data(), bytes.size())) return nullptr;
  // Converting a file that claims UTF-8 finds the byte at which it stops being so.
  return bytes.starts_with(kByteOrderMark) ? "UTF-8" : "WINDOWS-1252";
}

std::string to_utf8(std::string& bytes, const char* encoding) {
  // A byte of an eight-bit encoding takes at most three in UTF-8, and mostly one.
  const auto wide =
      static_cast<std::size_t>(std::ranges::count_if(bytes, [](unsigned char byte) { return byte >= 0x80; }));
  const bool is_eight_bit = encoding == "WINDOWS-1252"sv;
  if (is_eight_bit) validation::at_most(bytes.size() + wide, kMostTextBytes, "bytes of text");
  std::string text(is_eight_bit ? bytes.size() + 2 * wide : bytes.size() * 3 / 2, '\0');
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("this system cannot read {}; save the file as UTF-8", encoding));
  }
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) {
    throw InputError(
        fmt::format("byte {} is not {} text; save the file as UTF-8", bytes.size() - in_left, encoding));
  }
  text.resize(text.size() - out_left);
  if (!simdjson::validate_utf8(text.data(), text.size()) || text.find('\0') != std::string::npos)
    throw InputError("it is not a text file");
  return text;
}

void unify_line_endings(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

std::string decode_text(std::string bytes) {
  if (const char* encoding = encoding_of(bytes)) bytes = to_utf8(bytes, encoding);
  if (bytes.starts_with(kByteOrderMark)) bytes.erase(0, kByteOrderMark.size());
  if (bytes.ends_with('\x1a')) bytes.pop_back();  // The end-of-file mark of DOS.
  unify_line_endings(bytes);
  return bytes;
}

}  // namespace tiernet
