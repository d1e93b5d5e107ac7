// Each of our parsers behind one signature, for libFuzzer and for the test that replays the samples.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace tiernet::testing {

struct Parser {
  std::string_view name;  ///< Also the folder of its samples.
  /// Takes decoded text. Throws InputError if it refuses it; anything else that it throws is a fault.
  void (*parse)(const std::string& text);
};

std::span<const Parser> parsers();

/// Whether the parser accepts the bytes of a file.
bool accepts(const Parser& parser, std::string bytes);

}  // namespace tiernet::testing
