// SNDlib's native format for networks.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>

#include "core/display.hpp"
#include "io/graphs/network_file.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/line_reader.hpp"

namespace tiernet {
namespace {

std::string with_spaced_brackets(std::string_view text) {
  std::string spaced;
  for (const char c : text) {
    if (c == '(' || c == ')') {
      spaced += {' ', c, ' '};
    } else {
      spaced += c;
    }
  }
  return spaced;
}

class SndlibParser {
 public:
  explicit SndlibParser(std::string_view text) : text_(with_spaced_brackets(text)), lines_(text_) {
    file_.has_prices = true;
  }

  NetworkFile run() {
    static constexpr std::array<std::string_view, 5> kSections = {"NODES", "LINKS", "DEMANDS", "META",
                                                                  "ADMISSIBLE_PATHS"};
    bool has_links = false;
    while (!lines_.flow().at_line_end()) {
      if (lines_.rest_of_line().starts_with('?')) {
        lines_.next_line();
        continue;
      }
      const std::string section = word("a section");
      const auto is = [&](std::string_view name) { return equal_ignoring_case(section, name); };
      if (std::ranges::none_of(kSections, is))
        lines_.fail("unknown section " + in_quotes(section) + did_you_mean(section, kSections));
      expect("(");
      has_links = has_links || is("LINKS");
      if (is("META") || is("ADMISSIBLE_PATHS")) {
        skip_section();
        continue;
      }
      while (!take(")")) is("NODES") ? node() : is("LINKS") ? link() : demand();
    }
    if (!has_links) throw InputError("the LINKS section is missing");
    return std::move(file_);
  }

 private:
  std::string word(std::string_view what) { return std::string(lines_.flow().word(what)); }
  double amount(std::string_view what) { return lines_.flow().amount(what); }

  bool take(std::string_view bracket) {
    if (!lines_.flow().rest_of_line().starts_with(bracket)) return false;
    lines_.word(bracket);
    return true;
  }

  void expect(std::string_view bracket) {
    const std::string found = word(in_quotes(bracket));
    if (found != bracket)
      lines_.fail(fmt::format("expected {}, but found {}", in_quotes(bracket), in_quotes(found)));
  }

  void skip_section() {
    for (int depth = 1; depth > 0;) {
      const std::string found = word("\")\"");
      depth += found == "(" ? 1 : found == ")" ? -1 : 0;
    }
  }

  std::array<std::string, 2> ends() {
    expect("(");
    std::array<std::string, 2> found = {word("a source"), word("a target")};
    expect(")");
    return found;
  }

  // Adds the line to what the network refuses.
  void record(const std::function<void()>& add) const {
    try {
      add();
    } catch (const InputError& error) {
      lines_.fail(error.what());
    }
  }

  void node() {
    Place place{word("a node or \")\""), {}, {}};
    if (lines_.rest_of_line().starts_with('(')) {
      expect("(");
      place.x = lines_.number("a longitude");
      place.y = lines_.number("a latitude");
      expect(")");
    }
    record([&] { file_.add_place(place.id) = place; });
  }

  void link() {
    const std::string id = word("a link or \")\"");
    const auto nodes = ends();
    NetworkLink* added = nullptr;
    record([&] { added = &file_.add_link(nodes[0], nodes[1]); });
    added->id = id;
    added->installed_capacity = amount("the pre-installed capacity");
    amount("the pre-installed capacity's cost");  // Spent, whatever the design.
    added->routing_cost = amount("the routing cost");
    added->setup_cost = amount("the setup cost");
    expect("(");
    while (!take(")")) added->modules.push_back({amount("a module's capacity"), amount("a module's cost")});
  }

  void demand() {
    word("a demand or \")\"");
    const auto nodes = ends();
    amount("the routing unit");
    const double volume = amount("the demand's value");
    if (const auto links = parse_plain_number(lines_.word("the longest path, or UNLIMITED")))
      file_.limit_paths(*links);
    record([&] { file_.add_demand(nodes[0], nodes[1], volume); });
  }

  std::string text_;
  LineReader lines_;
  NetworkFile file_;
};

}  // namespace

bool starts_sndlib(LineReader line) {
  const std::string start = folded(line.rest_of_line().substr(0, 80));
  const std::size_t bracket = start.find('(');
  const std::string_view section = trimmed(std::string_view(start).substr(0, bracket));
  // "Nodes (of a town)" may be a table's title.
  return start.starts_with("?sndlib") || (start.ends_with('(') && (section == "nodes" || section == "meta"));
}

NetworkFile parse_sndlib(std::string_view text) {
  return SndlibParser(text).run();
}

}  // namespace tiernet
