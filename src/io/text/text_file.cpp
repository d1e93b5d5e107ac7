#include "io/text/text_file.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <cerrno>
#include <memory>
#include <system_error>
#include <vector>

#include "core/limits.hpp"

namespace tiernet {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{1} << 18;

[[noreturn]] void fail_to_read(std::string cause) {
  throw InputError(Note{"unreadable", std::move(cause)});
}

std::string read_bytes(const std::filesystem::path& path) {
  // zlib passes through what is not gzipped.
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) fail_to_read("cannot open it: " + std::generic_category().message(errno));
  gzbuffer(file.get(), kChunkBytes / 2);
  std::string bytes;
  std::error_code no_size;
  if (const auto size = file_size(path, no_size); !no_size && size <= kMostTextBytes)
    bytes.reserve(size + kChunkBytes);
  std::vector<char> chunk(kChunkBytes);
  int error = Z_OK;
  int system_error = 0;
  // Newer versions of zlib forget an error at the next read, so each read is followed by a look.
  while (error == Z_OK) {
    const int count = gzread(file.get(), chunk.data(), kChunkBytes);
    system_error = errno;
    gzerror(file.get(), &error);
    if (count <= 0) break;
    append_within_limit(bytes, {chunk.data(), static_cast<std::size_t>(count)});
  }
  if (error == Z_ERRNO) fail_to_read("cannot read it: " + std::generic_category().message(system_error));
  if (error == Z_MEM_ERROR) throw std::bad_alloc();
  if (error != Z_OK) {
    fail_to_read(error == Z_BUF_ERROR ? "its gzip data is cut short" : "its gzip data is damaged");
  }
  return bytes;
}

}  // namespace

void append_within_limit(std::string& text, std::string_view more) {
  const std::size_t size = text.size() + more.size();
  if (size > kMostTextBytes)
    throw InputError(Note{
        "too-large", fmt::format("it holds more than the limit of {} MiB of text", kMostTextBytes >> 20)});
  // Doubling all the way would take twice the limit. Reserved pages cost nothing until they are written.
  if (size > text.capacity() && size > kMostTextBytes / 8) text.reserve(kMostTextBytes);
  text += more;
}

std::string read_text_file(const std::filesystem::path& path) {
  return in_file(path, [&] { return decode_text(read_bytes(path)); });
}

}  // namespace tiernet
