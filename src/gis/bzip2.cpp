#include "gis/bzip2.hpp"

#include <bzlib.h>

#include <array>
#include <fstream>
#include <iterator>
#include <memory>

#include "core/limits.hpp"
#include "core/validation.hpp"
#include "io/text/text_file.hpp"

namespace tiernet::geo {

std::string read_bzip2(const std::filesystem::path& path) {
  validation::at_most(std::filesystem::file_size(path), kMostTextBytes / 2, "bytes");
  std::ifstream file(path, std::ios::binary);
  std::string packed(std::istreambuf_iterator<char>(file), {});
  std::string text;
  std::array<char, 1 << 16> chunk{};
  // Parallel compressors write several streams, one after another.
  for (std::size_t left = packed.size(); left > 0;) {
    bz_stream stream{};
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
    const std::unique_ptr<bz_stream, int (*)(bz_stream*)> closer(&stream, BZ2_bzDecompressEnd);
    stream.next_in = packed.data() + packed.size() - left;
    stream.avail_in = static_cast<unsigned>(left);
    for (int status = BZ_OK; status != BZ_STREAM_END;) {
      stream.next_out = chunk.data();
      stream.avail_out = chunk.size();
      status = BZ2_bzDecompress(&stream);
      if (status < 0 || (status == BZ_OK && stream.avail_out == chunk.size())) {
        throw InputError("its bzip2 data is damaged or cut short");
      }
      append_within_limit(text, {chunk.data(), chunk.size() - stream.avail_out});
    }
    left = stream.avail_in;
  }
  return text;
}

}  // namespace tiernet::geo
