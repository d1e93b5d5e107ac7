// The Graph Modelling Language, as the Topology Zoo and NetworkX write it: nested lists of keys and values.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "core/display.hpp"
#include "io/graphs/network_file.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/line_reader.hpp"
#include "io/text/nesting.hpp"

namespace tiernet {
namespace {

// GML spells the letters of ISO 8859-1 by name. These are its codes 192 to 255.
constexpr auto kLetterEntities = std::to_array<std::string_view>(
    {"Agrave", "Aacute", "Acirc",  "Atilde", "Auml",   "Aring",  "AElig",  "Ccedil", "Egrave", "Eacute",
     "Ecirc",  "Euml",   "Igrave", "Iacute", "Icirc",  "Iuml",   "ETH",    "Ntilde", "Ograve", "Oacute",
     "Ocirc",  "Otilde", "Ouml",   "times",  "Oslash", "Ugrave", "Uacute", "Ucirc",  "Uuml",   "Yacute",
     "THORN",  "szlig",  "agrave", "aacute", "acirc",  "atilde", "auml",   "aring",  "aelig",  "ccedil",
     "egrave", "eacute", "ecirc",  "euml",   "igrave", "iacute", "icirc",  "iuml",   "eth",    "ntilde",
     "ograve", "oacute", "ocirc",  "otilde", "ouml",   "divide", "oslash", "ugrave", "uacute", "ucirc",
     "uuml",   "yacute", "thorn",  "yuml"});
static_assert(kLetterEntities.size() == 64);

// Empty for an unknown entity, which is then left as it is written.
std::string entity_text(std::string_view name) {
  if (name == "amp") return "&";
  if (name == "quot") return "\"";
  if (name == "lt" || name == "gt") return name == "lt" ? "<" : ">";
  unsigned code = 0;
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x");
    std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(), code, hex ? 16 : 10);
  } else if (const auto* letter = std::ranges::find(kLetterEntities, name); letter != kLetterEntities.end()) {
    code = 192 + (letter - kLetterEntities.begin());
  }
  const auto byte = [&](unsigned lead, int shift) {
    return static_cast<char>(lead | (code >> shift & 0x3f));
  };
  if (code == 0 || (code >= 0xd800 && code < 0xe000) || code > 0x10ffff) return {};
  if (code < 0x80) return {static_cast<char>(code)};
  if (code < 0x800) return {byte(0xc0, 6), byte(0x80, 0)};
  if (code < 0x10000) return {byte(0xe0, 12), byte(0x80, 6), byte(0x80, 0)};
  return {byte(0xf0, 18), byte(0x80, 12), byte(0x80, 6), byte(0x80, 0)};
}

std::string without_entities(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t length = text[i] == '&' ? text.substr(i, 10).find(';') : std::string_view::npos;
    const std::string meant =
        length == std::string_view::npos ? "" : entity_text(text.substr(i + 1, length - 1));
    plain += meant.empty() ? text.substr(i, 1) : meant;
    if (!meant.empty()) i += length;
  }
  return plain;
}

class GmlParser {
 public:
  explicit GmlParser(std::string text) : text_(with_plain_spaces(std::move(text))), rest_(text_) {}

  NetworkFile run() {
    std::vector<std::string> open;  // The keys of the lists that the reader is in.
    for (std::string_view key = token(); !key.empty(); key = token()) {
      if (key == "]") {
        if (open.empty()) fail(line_, "this \"]\" closes no list");
        open.pop_back();
        continue;
      }
      if (key == "[" || key[0] == '"') fail(line_, "expected a key, but found " + in_quotes(key));
      const std::string_view value = token();
      if (value.empty() || value == "]") fail(line_, in_quotes(key) + " has no value");
      if (value == "[") {
        open.push_back(folded(key));
        require_shallow(open.size(), text_, text_.size() - rest_.size());
        if (open.size() == 2 && open[0] == "graph") items_.push_back({open[1], line_, {}});
      } else if (!open.empty() && open[0] == "graph") {
        take(open.size(), key, without_entities(value[0] == '"' ? value.substr(1, value.size() - 2) : value));
      }
    }
    if (!open.empty()) fail(line_, "the file ends inside " + in_quotes(open.back()));
    file_.describe(graph_);
    add_all("node", &NetworkFile::add_node);
    if (is_drawn_ && file_.has_x_and_y && !file_.in_degrees) file_.in_degrees = false;
    add_all("edge", &NetworkFile::add_edge);
    return std::move(file_);
  }

 private:
  struct Item {
    std::string kind;
    int line = 0;
    GraphAttributes attributes;
  };

  [[noreturn]] static void fail(int line, std::string_view cause) {
    throw InputError(std::string(cause), {.line = line});
  }

  std::string_view advance(std::size_t size) {
    const std::string_view passed = rest_.substr(0, size);
    line_ += static_cast<int>(std::ranges::count(passed, '\n'));
    rest_.remove_prefix(passed.size());
    return passed;
  }

  // Empty at the end of the text.
  std::string_view token() {
    constexpr std::string_view kGmlSpaces = " \t\n";
    advance(rest_.find_first_not_of(kGmlSpaces));
    while (rest_.starts_with('#')) {
      advance(rest_.find('\n'));
      advance(rest_.find_first_not_of(kGmlSpaces));
    }
    if (rest_.starts_with('[') || rest_.starts_with(']')) return advance(1);
    if (!rest_.starts_with('"')) return advance(rest_.find_first_of(" \t\n[]"));
    const std::size_t end = rest_.find('"', 1);
    if (end == std::string_view::npos) fail(line_, "a quote is never closed");
    return advance(end + 1);
  }

  void take(std::size_t depth, std::string_view key, const std::string& value) {
    if (depth == 1) set_attribute(graph_, key, value);
    if (depth == 2) set_attribute(items_.back().attributes, key, value);
    // From "graphics", which is a drawing.
    if (depth == 3 && (folded(key) == "x" || folded(key) == "y") &&
        items_.back().attributes.emplace(folded(key), value).second && items_.back().kind == "node")
      is_drawn_ = true;
  }

  void add_all(std::string_view kind, void (NetworkFile::*add)(const GraphAttributes&)) {
    for (const Item& item : items_) {
      try {
        if (item.kind == kind) (file_.*add)(item.attributes);
      } catch (const InputError& error) {
        fail(item.line, error.what());
      }
    }
  }

  std::string text_;
  std::string_view rest_;
  int line_ = 1;
  std::vector<Item> items_;
  GraphAttributes graph_;
  bool is_drawn_ = false;
  NetworkFile file_;
};

}  // namespace

bool starts_gml(LineReader line) {
  const std::string first = folded(line.word("a key"));
  return first.starts_with("graph[") || (first == "graph" && line.flow().rest_of_line().starts_with('['));
}

NetworkFile parse_gml(std::string text) {
  return GmlParser(std::move(text)).run();
}

}  // namespace tiernet
