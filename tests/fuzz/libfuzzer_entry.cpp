// libFuzzer owns `main` and the flags, so TIERNET_PARSER names the parser. scripts/fuzz runs this.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "fuzz/parsers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace tiernet::testing;
  static const char* const kName = std::getenv("TIERNET_PARSER");
  static const auto kParser = std::ranges::find(parsers(), kName != nullptr ? kName : "", &Parser::name);
  if (kParser == parsers().end())
    throw std::invalid_argument("TIERNET_PARSER must name a folder of tests/samples");
  accepts(*kParser, std::string(data, data + size));
  return 0;
}
