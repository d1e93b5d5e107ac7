#include <gtest/gtest.h>
#include <zlib.h>

#include "io/text/output_file.hpp"
#include "io/text/text_file.hpp"
#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace tiernet {
namespace {

using namespace std::string_literals;

std::string gzipped(const ScratchFolder& folder, const std::string& text) {
  gzFile file = gzopen((folder.path() / "packed").c_str(), "wb");
  gzwrite(file, text.data(), text.size());
  gzclose(file);
  return folder.read("packed");
}

TEST(TextFile, EveryEncodingGivesTheSameText) {
  for (const std::string& bytes :
       {"a\xc3\xa9\n"s, "\xef\xbb\xbf\x61\xc3\xa9\r\n"s, "a\xe9\r"s, "\xff\xfe\x61\0\xe9\0\n\0"s,
        "\xfe\xff\0a\0\xe9\0\n"s, "a\0\xe9\0\r\0\n\0"s}) {
    EXPECT_EQ(decode_text(bytes), "a\xc3\xa9\n");
  }
  EXPECT_TRUE(refuses([] { decode_text("PK\3\4\0\0"s); }, "not a text file"));
}

TEST(TextFile, UnpacksGzipWithinLimits) {
  const ScratchFolder folder;
  const auto read = [&](const std::string& bytes) { return read_text_file(folder.write("file", bytes)); };
  const std::string text(std::size_t{1} << 20, ' ');
  const std::string packed = gzipped(folder, text);
  EXPECT_TRUE(read(packed) == text);
  EXPECT_TRUE(refuses([&] { read(packed.substr(0, packed.size() / 2)); }, "cut short"));
  std::string endless;
  for (int i = 0; i < 4000; ++i) endless += packed;
  EXPECT_TRUE(refuses([&] { read(endless); }, "512 MiB"));
  EXPECT_TRUE(refuses([&] { read_text_file(folder.path() / "absent"); }, "absent: cannot open"));
  EXPECT_TRUE(refuses([&] { read_text_file(folder.path()); }, "cannot read"));
}

TEST(OutputFile, ReplacesThroughLinksAndLeavesNothingElse) {
  const ScratchFolder folder;
  create_symlink(folder.write("design", "old"), folder.path() / "link");
  const OutputFile output(folder.path() / "link");
  EXPECT_EQ(folder.read("design"), "old");
  output.write("new");
  EXPECT_EQ(folder.read("design"), "new");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

TEST(OutputFile, RefusesBeforeAnyWork) {
  const ScratchFolder folder;
  const auto input = folder.write("input", "kept");
  create_symlink(input, folder.path() / "link");
  EXPECT_TRUE(refuses([&] { return OutputFile(folder.path() / "link", {input}); }, "already uses"));
  EXPECT_TRUE(refuses([&] { return OutputFile(folder.path() / "absent/file"); }, "cannot write"));
  EXPECT_TRUE(refuses([&] { return OutputFile(folder.path()); }, "folder"));
}

TEST(Display, ControlCharactersAreSpeltOut) {
  EXPECT_EQ(printable("\x1b[2J\n\xc2\x9b\xc3\xa9"), "\\x1b[2J\\n\\x9b\xc3\xa9");
}

}  // namespace
}  // namespace tiernet
