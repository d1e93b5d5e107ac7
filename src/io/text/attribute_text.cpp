#include "io/text/attribute_text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace tiernet {
namespace {

constexpr std::array<std::string_view, 6> kSpaces = {" ", "\t", "\n", "\r", "\u00a0", "\u202f"};

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string replaced;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos; done = at + from.size())
    replaced.append(text, done, at - done) += to;
  if (done > 0) text = replaced.append(text, done);
}

// Millions of cells are read, and most hold no mark that could be between thousands.
bool is_plainly_unambiguous(std::string_view text) {
  const std::size_t point = text.find('.');
  return point == std::string_view::npos || text.size() - point != 4;
}

// Removes `mark` from the whole part of a number, if it stands between groups of three digits.
bool ungroup(std::string& whole, char mark) {
  const std::size_t first = whole.find(mark);
  if (first == std::string::npos) return true;
  const std::size_t start = whole[0] == '-' || whole[0] == '+' ? 1 : 0;
  if (first == start || first > start + 3 || whole[start] == '0' || (whole.size() - first) % 4 != 0)
    return false;
  for (std::size_t i = first; i < whole.size(); ++i) {
    if ((whole[i] == mark) != ((i - first) % 4 == 0)) return false;
  }
  std::erase(whole, mark);
  return true;
}

std::optional<double> parse_with(std::string_view written, char decimal_mark) {
  std::string text(trimmed(written));
  replace_all(text, "\u2212", "-");
  for (const std::string_view space : {"\u00a0", "\u202f", "\u2019", "'"}) replace_all(text, space, " ");
  const std::size_t point = text.find(decimal_mark);
  std::string plain = text.substr(0, point);
  if (!ungroup(plain, ' ') || !ungroup(plain, decimal_mark == '.' ? ',' : '.')) return {};
  if (point != std::string::npos) plain += '.' + text.substr(point + 1);
  return parse_plain_number(plain);
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  const auto is_ink = [](char c) { return c > ' ' && static_cast<unsigned char>(c) < 0x80; };
  if (text.empty() || (is_ink(text.front()) && is_ink(text.back()))) return text;
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string with_plain_spaces(std::string text) {
  for (const std::string_view space : {"\u00a0", "\u202f"}) replace_all(text, space, " ");
  return text;
}

std::string folded(std::string_view text) {
  std::string lower(trimmed(text));
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const auto byte = static_cast<unsigned char>(lower[i]);
    const bool accented_capital =
        i > 0 && lower[i - 1] == '\xc3' && byte >= 0x80 && byte <= 0x9e && byte != 0x97;
    if (accented_capital || (byte >= 'A' && byte <= 'Z')) lower[i] = static_cast<char>(byte + 0x20);
  }
  return lower;
}

std::optional<bool> parse_yes_or_no(std::string_view text) {
  // Spreadsheets save truth values in their own language.
  static constexpr auto kYes = std::to_array<std::string_view>(
      {"yes", "true", "1", "1.0", "y", "t", "x", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "verdadero"});
  static constexpr auto kNo = std::to_array<std::string_view>(
      {"no", "false", "0", "0.0", "n", "f", "-", "nein", "falsch", "non", "faux", "falso"});
  const std::string word = folded(text);
  if (std::ranges::count(kYes, word) > 0) return true;
  return std::ranges::count(kNo, word) > 0 ? std::optional(false) : std::nullopt;
}

bool means_missing(std::string_view text) {
  static constexpr auto kWords =
      std::to_array<std::string_view>({"nan", "none", "null", "<null>", "na", "<na>", "n/a", "#n/a", "\\n"});
  return std::ranges::count(kWords, folded(text)) > 0;
}

std::optional<double> parse_plain_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<double> parse_typed_number(std::string_view text) {
  const auto plain = parse_plain_number(trimmed(text));
  return plain ? plain : parse_number(text, 0);
}

std::optional<double> parse_number(std::string_view text, char decimal_mark) {
  if (const auto plain = parse_plain_number(text); plain && is_plainly_unambiguous(text)) return plain;
  const auto with_point = parse_with(text, '.');
  const auto with_comma = parse_with(text, ',');
  if (!with_point || !with_comma || with_point == with_comma) return with_point ? with_point : with_comma;
  if (decimal_mark == 0) return {};
  return decimal_mark == '.' ? with_point : with_comma;
}

char proved_decimal_mark(std::string_view text) {
  if (parse_plain_number(text) && is_plainly_unambiguous(text)) return text.find('.') == text.npos ? 0 : '.';
  const bool point = parse_with(text, '.').has_value();
  const bool comma = parse_with(text, ',').has_value();
  if (point == comma) return 0;
  return point ? '.' : ',';
}

}  // namespace tiernet
