#include "io/text/nesting.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/limits.hpp"
#include "tiernet/error.hpp"

namespace tiernet {
namespace {

[[noreturn]] void fail_at(std::string_view text, std::size_t at, std::string_view cause) {
  throw InputError(
      Note{"syntax", std::string(cause), {.line = 1 + std::ranges::count(text.substr(0, at), '\n')}});
}

// The place of the first `closer` from `at` on that no backslash escapes, or the end of the text.
std::size_t end_of_string(std::string_view text, std::size_t at, char closer) {
  while (at < text.size() && text[at] != closer) at += text[at] == '\\' ? 2 : 1;
  return std::min(at, text.size());
}

std::size_t find_or_end(std::string_view text, std::string_view part, std::size_t at) {
  return std::min(text.find(part, at), text.size());
}

// The last character of the TOML string that starts at `at`.
std::size_t end_of_toml_string(std::string_view text, std::size_t at) {
  const char quote = text[at];
  const std::string closer(text.substr(at, 3) == std::string(3, quote) ? 3 : 1, quote);
  for (at += closer.size(); at < text.size() && !text.substr(at).starts_with(closer);)
    at += quote == '"' && text[at] == '\\' ? 2 : 1;
  while (closer.size() == 3 && at + 1 < text.size() && text[at + 1] == quote) ++at;
  return at;
}

}  // namespace

void require_shallow(std::size_t depth, std::string_view text, std::size_t at) {
  if (depth > kDeepestNesting)
    fail_at(text, at,
            fmt::format("it is nested {} levels deep, but the limit is {}", depth, kDeepestNesting));
}

void require_shallow_json(std::string_view text) {
  std::size_t depth = 0, commas = 0, most_items = kMostEdges;
  for (std::size_t at = 0; at < text.size(); ++at) {
    switch (text[at]) {
      case '"':
        if (depth == 1) most_items = text.substr(at).starts_with(R"("nodes")") ? kMostNodes : kMostEdges;
        at = end_of_string(text, at + 1, '"');
        break;
      case '[':
      case '{':
        if (depth == 1) commas = 0;
        if (++depth > kDeepestNesting) require_shallow(depth, text, at);
        break;
      case ']':
      case '}':
        depth -= depth > 0 ? 1 : 0;
        break;
      case ',':
        if (depth == 2 && ++commas == most_items)
          fail_at(text, at, fmt::format("the list is longer than the limit of {}", most_items));
        break;
      default:
        break;
    }
  }
}

void require_shallow_xml(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t at = 0; (at = text.find('<', at)) != std::string_view::npos;) {
    const std::string_view tag = text.substr(at);
    if (tag.starts_with("<!") || tag.starts_with("<?")) {
      at = find_or_end(text, tag.starts_with("<!--") ? "-->" : tag.starts_with("<![") ? "]]>" : ">", at);
      continue;
    }
    for (; at < text.size() && text[at] != '>'; ++at) {
      if (text[at] == '"' || text[at] == '\'') at = find_or_end(text, text.substr(at, 1), at + 1);
    }
    if (at >= text.size()) return;
    if (tag.starts_with("</")) {
      depth -= depth > 0 ? 1 : 0;
    } else if (text[at - 1] != '/') {
      require_shallow(++depth, text, at);
    }
  }
}

// Each dot of a key opens a table.
void require_shallow_toml(std::string_view text) {
  std::size_t depth = 0, dots = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '#')
      at = find_or_end(text, "\n", at) - 1;
    else if (text[at] == '"' || text[at] == '\'')
      at = end_of_toml_string(text, at);
    else if (text[at] == '.')
      require_shallow(depth + ++dots, text, at);
    else if (text[at] == '[' || text[at] == '{')
      require_shallow(++depth, text, at);
    else if (text[at] == ']' || text[at] == '}')
      depth -= depth > 0 ? 1 : 0;
    else if (text[at] == '\n' || text[at] == ',')
      dots = 0;
  }
}

}  // namespace tiernet
