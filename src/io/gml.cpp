// The Graph Modelling Language, as the Topology Zoo and NetworkX write it: nested lists of keys and values.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/display.hpp"
#include "io/attribute_text.hpp"
#include "io/line_reader.hpp"
#include "io/network_file.hpp"

namespace tiernet {
namespace {

// Empty for an unknown entity, which is then left as it is written.
std::string entity_text(std::string_view name) {
  if (name == "amp") return "&";
  if (name == "quot") return "\"";
  if (name == "lt" || name == "gt") return name == "lt" ? "<" : ">";
  unsigned code = 0;
  if (name.starts_with('#')) std::from_chars(name.data() + 1, name.data() + name.size(), code);
  const auto byte = [&](unsigned lead, int shift) {
    return static_cast<char>(lead | (code >> shift & 0x3f));
  };
  if (code == 0 || code >= 0xd800) return {};
  if (code < 0x80) return {static_cast<char>(code)};
  if (code < 0x800) return {byte(0xc0, 6), byte(0x80, 0)};
  return {byte(0xe0, 12), byte(0x80, 6), byte(0x80, 0)};
}

std::string without_entities(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t length = text[i] == '&' ? text.substr(i, 9).find(';') : std::string_view::npos;
    const std::string meant =
        length == std::string_view::npos ? "" : entity_text(text.substr(i + 1, length - 1));
    plain += meant.empty() ? text.substr(i, 1) : meant;
    if (!meant.empty()) i += length;
  }
  return plain;
}

class GmlParser {
 public:
  explicit GmlParser(std::string_view text) : rest_(text) {}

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
        if (open.size() == 2 && open[0] == "graph") items_.push_back({open[1], line_, {}});
      } else if (!open.empty() && open[0] == "graph") {
        take(open.size(), folded(key),
             without_entities(value[0] == '"' ? value.substr(1, value.size() - 2) : value));
      }
    }
    if (!open.empty()) fail(line_, "the file ends inside " + in_quotes(open.back()));
    add_all("node", &NetworkFile::add_node);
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
    throw InputError(fmt::format("line {}: {}", line, cause));
  }

  std::string_view advance(std::size_t size) {
    const std::string_view passed = rest_.substr(0, size);
    line_ += static_cast<int>(std::ranges::count(passed, '\n'));
    rest_.remove_prefix(passed.size());
    return passed;
  }

  // Empty at the end of the text.
  std::string_view token() {
    constexpr std::string_view kGmlSpaces = " \t\n\xc2\xa0";
    advance(rest_.find_first_not_of(kGmlSpaces));
    while (rest_.starts_with('#')) {
      advance(rest_.find('\n'));
      advance(rest_.find_first_not_of(kGmlSpaces));
    }
    if (rest_.starts_with('[') || rest_.starts_with(']')) return advance(1);
    if (!rest_.starts_with('"')) return advance(rest_.find_first_of(" \t\n\xc2[]"));
    const std::size_t end = rest_.find('"', 1);
    if (end == std::string_view::npos) fail(line_, "a quote is never closed");
    return advance(end + 1);
  }

  void take(std::size_t depth, const std::string& key, const std::string& value) {
    if (depth == 1 && key == "label") file_.name = value;
    if (depth == 2) items_.back().attributes[key] = value;
    if (depth == 3 && (key == "x" || key == "y")) items_.back().attributes[key] = value;  // From "graphics".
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

  std::string_view rest_;
  int line_ = 1;
  std::vector<Item> items_;
  NetworkFile file_;
};

}  // namespace

bool looks_like_gml(std::string_view text) {
  LineReader lines(text);
  for (int i = 0; i < 10 && lines.next_line(); ++i) {
    const std::string first = folded(lines.word("a key"));
    if (first.starts_with("graph[") || (first == "graph" && lines.flow().rest_of_line().starts_with('[')))
      return true;
  }
  return false;
}

NetworkFile parse_gml(std::string_view text) {
  return GmlParser(text).run();
}

}  // namespace tiernet
