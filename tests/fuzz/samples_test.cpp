#include <gtest/gtest.h>

#include "fuzz/parsers.hpp"
#include "io/text/text_file.hpp"
#include "support/seeds.hpp"

namespace tiernet::testing {
namespace {

template <class Visit>
void for_each_sample(const Visit& visit) {
  for (const Parser& parser : parsers()) {
    for (const auto& file :
         std::filesystem::directory_iterator(std::filesystem::path(TIERNET_SAMPLES_DIR) / parser.name)) {
      SCOPED_TRACE(file.path().string());
      visit(parser, read_text_file(file.path()));
    }
  }
}

TEST(Samples, AreAcceptedAlsoAsWindowsSavesThem) {
  for_each_sample([](const Parser& parser, const std::string& text) {
    EXPECT_NO_THROW(parser.parse(text));
    std::string saved = "\xef\xbb\xbf";
    for (const char c : text) saved += c == '\n' ? "\r\n" : std::string(1, c);
    EXPECT_TRUE(accepts(parser, saved));
  });
}

TEST(Samples, AreReadOrRefusedOnceDamaged) {
  for_each_sample([](const Parser& parser, const std::string& text) {
    for_each_seed(40, [&](Random& random) {
      const auto place = [&] { return random.below(static_cast<int>(text.size())); };
      const int at = place();
      const std::string damaged =
          text.substr(0, at) + text.substr(place(), random.below(9)) + text.substr(at + 1);
      EXPECT_NO_THROW(accepts(parser, damaged)) << damaged;
      EXPECT_NO_THROW(accepts(parser, text.substr(0, at))) << text.substr(0, at);
    });
  });
}

}  // namespace
}  // namespace tiernet::testing
