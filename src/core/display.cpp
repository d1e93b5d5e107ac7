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

// Two letters that have changed places count as one slip.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1), above = row, two_above = row;
  std::iota(row.begin(), row.end(), 0);
  const auto same = [&](std::size_t i, std::size_t j) { return lower(left[i - 1]) == lower(right[j - 1]); };
  for (std::size_t i = 1; i <= left.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j < row.size(); ++j) {
      row[j] = std::min({above[j - 1] + (same(i, j) ? 0 : 1), above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

// What is left of an id if letter case, spaces and accented letters are ignored.
std::string skeleton(std::string_view id) {
  std::string kept;
  for (const char byte : id) {
    if (byte == '\xcc' && !kept.empty()) kept.pop_back();  // A combining accent, after its letter.
    if (static_cast<unsigned char>(byte) < 0x80 && byte != ' ') kept += lower(byte);
  }
  return kept;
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

std::optional<std::string_view> closest_word(std::string_view word, std::span<const std::string_view> known) {
  word = word.substr(0, kLongestQuote);
  std::size_t least = std::min(word.size(), std::max<std::size_t>(3, word.size() / 3 + 1));
  std::optional<std::string_view> closest;
  for (const std::string_view candidate : known) {
    const std::size_t distance = edit_distance(word, candidate.substr(0, kLongestQuote));
    if (distance >= least) continue;
    least = distance;
    closest = candidate;
  }
  return closest;
}

bool is_slip_for(std::string_view word, std::string_view meant) {
  const std::size_t slips = meant.size() < 4 ? 0 : meant.size() < 8 ? 1 : 2;
  return word.size() <= meant.size() + slips && edit_distance(word, meant) <= slips;
}

std::string did_you_mean(std::string_view word, std::span<const std::string_view> known) {
  constexpr std::size_t kMostListed = 40;
  if (const auto closest = closest_word(word, known))
    return fmt::format("; did you mean {}?", in_quotes(*closest));
  std::string all;
  for (const std::string_view candidate : known.first(std::min(known.size(), kMostListed)))
    all += (all.empty() ? "" : ", ") + printable(candidate);
  return "; the choices are " + all + (known.size() > kMostListed ? " and more" : "");
}

std::string no_such_node(std::string_view id, std::span<const std::string_view> ids) {
  std::string message = "there is no node " + in_quotes(id);
  const std::string bones = skeleton(id);
  const auto twin = std::ranges::find(ids, bones, skeleton);
  if (bones.empty() || twin == ids.end()) return message;
  const auto has_loose_accent = [](std::string_view text) { return text.find('\xcc') != text.npos; };
  return fmt::format("{}; did you mean {}?{}", message, in_quotes(*twin),
                     has_loose_accent(id) == has_loose_accent(*twin)
                         ? ""
                         : " One has its accents as characters of their own; type both the same way");
}

std::optional<int> find_word(std::string_view word, std::span<const std::string_view> known) {
  auto found = std::ranges::find(known, word);
  if (found == known.end()) {
    while (word.starts_with(' ')) word.remove_prefix(1);
    while (word.ends_with(' ')) word.remove_suffix(1);
    const auto is_alike = [&](std::string_view other) { return equal_ignoring_case(word, other); };
    if (std::ranges::count_if(known, is_alike) != 1) return std::nullopt;
    found = std::ranges::find_if(known, is_alike);
  }
  return static_cast<int>(found - known.begin());
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, lower, lower);
}

}  // namespace tiernet
