#include "io/text/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "io/text/attribute_text.hpp"
#include "tiernet/error.hpp"

namespace tiernet {
namespace {

// Nodes that no line mentions take no room in the text.
constexpr std::size_t kMostUnmentioned = 1'000'000;

// In bytes; 0 if the text starts with something else. Text pasted from the web has no-break spaces.
std::size_t leading_space(std::string_view text) {
  if (text[0] == ' ' || text[0] == '\t' || text[0] == '\f') return 1;
  return text.starts_with("\xc2\xa0") ? 2 : 0;
}

}  // namespace

bool LineReader::next_line() {
  while (!rest_.empty()) {
    line_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), line_.size() + 1));
    ++line_number_;
    if (!at_line_end()) return true;
  }
  line_ = {};
  ended_ = true;
  return false;
}

LineReader& LineReader::flow() {
  if (at_line_end()) next_line();
  return *this;
}

bool LineReader::at_line_end() {
  while (!line_.empty() && leading_space(line_) > 0) line_.remove_prefix(leading_space(line_));
  return line_.empty() || line_[0] == '#';
}

void LineReader::expect_line_end() {
  if (!at_line_end()) fail(fmt::format("expected the end of the line, but found {}", in_quotes(line_)));
}

std::string_view LineReader::rest_of_line() {
  if (at_line_end()) return {};
  return line_.substr(0, line_.find_last_not_of(" \t") + 1);
}

std::string_view LineReader::word(std::string_view what) {
  if (at_line_end()) fail(fmt::format("expected {}, but the {} ends", what, ended_ ? "file" : "line"));
  std::size_t size = 1;
  while (size < line_.size() && leading_space(line_.substr(size)) == 0) ++size;
  const std::string_view found = line_.substr(0, size);
  line_.remove_prefix(size);
  return found;
}

double LineReader::number(std::string_view what) {
  const std::string_view found = word(what);
  if (const auto value = parse_typed_number(found)) return *value;
  fail(fmt::format(
      "expected {}, but found {}{}", what, in_quotes(found),
      parse_number(found, '.') ? ", which may have decimals or thousands; write it like 1234.5" : ""));
}

double LineReader::amount(std::string_view what) {
  const double value = number(what);
  if (value < 0) fail(fmt::format("{} must be 0 or more, but is {}", what, value));
  return value;
}

int LineReader::count(std::string_view what, std::size_t limit) {
  const double value = amount(what);
  if (value != std::floor(value)) fail(fmt::format("{} must be whole, but is {}", what, value));
  if (value > static_cast<double>(limit))
    fail(fmt::format("{} is {}, but the limit is {}", what, display_amount(value), limit));
  const std::size_t most = size_ / 2 + kMostUnmentioned;
  if (value > static_cast<double>(most)) {
    fail(fmt::format("{} is {}, far more than a file of {} bytes can describe", what, value, size_));
  }
  return static_cast<int>(value);
}

int LineReader::node(int node_count) {
  const double value = number("a node number");
  if (value < 1 || value > node_count || value != std::floor(value)) {
    fail(fmt::format("there is no node {}: nodes are numbered from 1 to {}", value, node_count));
  }
  return static_cast<int>(value) - 1;
}

bool blank_title(std::string& text, const std::function<bool(LineReader)>& is_first_line) {
  LineReader lines(std::string_view(text).substr(0, kMostTitleBytes));
  for (int i = 0; i <= kMostTitleLines && lines.next_line(); ++i) {
    if (!is_first_line(lines)) continue;
    const auto end = text.begin() + (lines.rest_of_line().data() - text.data());
    std::replace_if(
        text.begin(), end, [](char c) { return c != '\n'; }, ' ');
    return true;
  }
  return false;
}

void LineReader::fail(std::string_view cause) const {
  throw InputError(std::string(cause), {.line = line_number_});
}

}  // namespace tiernet
