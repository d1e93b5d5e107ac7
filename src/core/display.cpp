#include "core/display.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace tiernet {
namespace {

constexpr std::size_t kLongestQuote = 80;

char lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : left) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (lower(letter) == lower(right[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const auto next = static_cast<unsigned char>(i + 1 < text.size() ? text[i + 1] : 0);
    if (byte < 0x20 || byte == 0x7f) {
      shown += byte == '\n' ? "\\n" : fmt::format("\\x{:02x}", byte);
    } else if (byte == 0xc2 && next >= 0x80 && next <= 0x9f) {  // The C1 controls.
      shown += fmt::format("\\x{:02x}", next);
      ++i;
    } else {
      shown += text[i];
    }
  }
  return shown;
}

std::string in_quotes(std::string_view text) {
  if (text.size() <= kLongestQuote) return fmt::format("\"{}\"", printable(text));
  std::size_t end = kLongestQuote;
  while (end > 0 && (text[end] & 0xc0) == 0x80) --end;  // Not inside a character.
  return fmt::format("\"{}...\"", printable(text.substr(0, end)));
}

std::string display_amount(double value) {
  if (value == 0) return "0";
  if (value == std::floor(value) && std::abs(value) < 1e16) return fmt::format("{:.0f}", value);
  return fmt::format("{:.12g}", value);
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  if (count == 1) return fmt::format("1 {}", one);
  return many.empty() ? fmt::format("{} {}s", count, one) : fmt::format("{} {}", count, many);
}

std::string did_you_mean(std::string_view word, std::span<const std::string_view> known) {
  word = word.substr(0, kLongestQuote);
  std::size_t least = std::min(word.size(), std::max<std::size_t>(3, word.size() / 3 + 1));
  const std::string_view* closest = nullptr;
  std::string all;
  for (const auto& candidate : known) {
    all += (all.empty() ? "" : ", ") + printable(candidate);
    const std::size_t distance = edit_distance(word, candidate);
    if (distance < least) {
      least = distance;
      closest = &candidate;
    }
  }
  return closest ? fmt::format("; did you mean {}?", in_quotes(*closest)) : "; the choices are " + all;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, lower, lower);
}

}  // namespace tiernet
