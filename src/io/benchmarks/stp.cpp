// SteinLib's STP format (Koch, Martin and Voß), and the part of it that PACE 2018 uses.
#include <fmt/format.h>

#include <array>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "io/formats.hpp"
#include "io/text/line_reader.hpp"

namespace tiernet {
namespace {

using namespace std::string_view_literals;

// SteinLib's directed files follow an arc's cost with that of the way back, or with this if there is none.
constexpr double kNoArcBack = 20000;

constexpr int kMostUnannounced = 1'000'000;
// Skipping these would solve another problem than the file's.
constexpr std::array kOtherProblems = {"MaximumDegrees"sv, "NodeWeights"sv, "Obstacles"sv, "Groups"sv,
                                       "Budget"sv};

class StpParser {
 public:
  explicit StpParser(std::string_view text) : lines_(text) {}

  TreeSpec run() {
    while (next_key() && !key_is("EOF")) {
      if (key_is("33D32945")) continue;
      if (!key_is("SECTION")) unknown_key({"SECTION", "EOF"});
      section(lines_.word("the section's name"));
    }
    if (spec_.nodes.empty()) throw InputError("there is no SECTION Graph with nodes");
    if (!has_terminals_) throw InputError("there is no SECTION Terminals");
    if (spec_.roots.empty()) {
      if (has_arcs_) throw InputError("SECTION Terminals needs a Root, as the file has arcs");
      if (first_terminal_ || !has_prizes_) spec_.roots = {first_terminal_.value_or(0)};
    }
    if (fixed_cost_ > 0) add_fixed_cost();
    return std::move(spec_);
  }

 private:
  bool next_key() {
    if (!lines_.next_line()) return false;
    key_ = lines_.word("a keyword");
    return true;
  }
  bool key_is(std::string_view word) const { return equal_ignoring_case(key_, word); }
  bool next_in_section() {
    if (!next_key() || key_is("SECTION")) lines_.fail("the section before this point has no END");
    return !key_is("END");
  }
  [[noreturn]] void unknown_key(std::initializer_list<std::string_view> known) const {
    lines_.fail(fmt::format("unknown keyword {}{}", in_quotes(key_), did_you_mean(key_, known)));
  }
  int node() {
    if (spec_.nodes.empty()) lines_.fail("a node is named before the Nodes line of SECTION Graph");
    return lines_.node(static_cast<int>(spec_.nodes.size()));
  }
  void expect_count(std::optional<int> stated, int found, std::string_view what) const {
    if (stated && *stated != found) {
      lines_.fail(fmt::format("the section announces {} {}, but lists {}", *stated, what, found));
    }
  }

  void section(std::string_view name) {
    for (const std::string_view other : kOtherProblems) {
      if (equal_ignoring_case(name, other)) {
        lines_.fail(fmt::format("SECTION {} belongs to a Steiner variant that is not supported", other));
      }
    }
    if (equal_ignoring_case(name, "Graph")) return graph();
    if (equal_ignoring_case(name, "Terminals")) return terminals();
    if (equal_ignoring_case(name, "Coordinates")) return coordinates();
    for (const std::string_view meant : {"Graph", "Terminals", "Coordinates"}) {
      if (is_slip_for(name, meant))
        lines_.fail("unknown section " + in_quotes(name) + did_you_mean(name, {&meant, 1}));
    }
    while (next_in_section()) {
      if (key_is("Fixed") && equal_ignoring_case(name, "Presolve"))
        fixed_cost_ += lines_.amount("the fixed cost");
      if (!key_is("Name")) continue;
      std::string_view title = lines_.rest_of_line();
      if (title.starts_with('"')) title = title.substr(1, title.rfind('"') - 1);
      spec_.name = title;
    }
  }

  void add_edge(int from, int to, double cost, bool oneway) {
    TreeEdge& edge = spec_.edges.emplace_back();
    edge.from = from;
    edge.to = to;
    edge.cost = {cost};
    edge.oneway = oneway;
    has_arcs_ |= oneway;
  }

  // What an earlier reduction has contracted is part of every design.
  void add_fixed_cost() {
    if (spec_.roots.empty()) throw InputError("SECTION Terminals needs a Root, as the file has a Fixed cost");
    TreeNode& node = spec_.nodes.emplace_back();
    node.id = "fixed";
    node.level = 0;
    add_edge(spec_.roots[0], static_cast<int>(spec_.nodes.size()) - 1, fixed_cost_, false);
  }

  void graph() {
    std::optional<int> stated;
    int found = 0;
    while (next_in_section()) {
      if (key_is("E") || key_is("A")) {
        const int from = node();
        const int to = node();
        add_edge(from, to, lines_.amount("a cost"), key_is("A"));
        if (key_is("A") && !lines_.at_line_end()) {
          const double back = lines_.amount("the cost of the way back");
          if (back != kNoArcBack) add_edge(to, from, back, true);
        }
        if (++found > stated.value_or(0) + kMostUnannounced)
          lines_.fail(fmt::format("the section announces {} edges, but lists over {} more",
                                  stated.value_or(0), kMostUnannounced));
      } else if (key_is("Nodes")) {
        if (!spec_.nodes.empty()) lines_.fail("Nodes is given twice");
        TreeSpec numbered = numbered_steiner_nodes(lines_.count("the number of nodes", kMostNodes));
        spec_.levels = std::move(numbered.levels);
        spec_.nodes = std::move(numbered.nodes);
      } else if (key_is("Edges") || key_is("Arcs")) {
        stated = lines_.count("the number of edges", kMostEdges - stated.value_or(0)) + stated.value_or(0);
      } else {
        unknown_key({"Nodes", "Edges", "Arcs", "E", "A", "END"});
      }
      lines_.expect_line_end();
    }
    expect_count(stated, found, "edges");
  }

  void terminals() {
    has_terminals_ = true;
    std::optional<int> stated;
    int found = 0;
    while (next_in_section()) {
      if (key_is("T") || key_is("TP")) {
        const int terminal = node();
        spec_.nodes[terminal].level = 0;
        if (key_is("TP")) {
          spec_.nodes[terminal].prize = lines_.amount("a prize");
          has_prizes_ = true;
        } else if (!first_terminal_) {
          first_terminal_ = terminal;
        }
        ++found;
      } else if (key_is("Root") || key_is("RootP")) {
        if (!spec_.roots.empty()) lines_.fail("Root is given twice");
        spec_.roots = {node()};
      } else if (key_is("Terminals")) {
        stated = lines_.count("the number of terminals", kMostNodes);
      } else {
        unknown_key({"Terminals", "Root", "T", "TP", "END"});
      }
      lines_.expect_line_end();
    }
    // Files differ on whether the count includes a root that has no T line.
    const bool root_apart = !spec_.roots.empty() && !spec_.nodes[spec_.roots[0]].level;
    if (!root_apart || stated != found + 1) expect_count(stated, found, "terminals");
  }

  void coordinates() {
    while (next_in_section()) {
      if (!key_is("DD") && !key_is("DDD")) continue;  // Other dimensions cannot be drawn.
      TreeNode& item = spec_.nodes[node()];
      item.x = lines_.number("a coordinate");
      item.y = lines_.number("a coordinate");
    }
  }

  LineReader lines_;
  std::string_view key_;
  TreeSpec spec_;
  std::optional<int> first_terminal_;  // Without a prize.
  double fixed_cost_ = 0;
  bool has_terminals_ = false;
  bool has_arcs_ = false;
  bool has_prizes_ = false;
};

}  // namespace

bool starts_stp(LineReader line) {
  const std::string_view first = line.word("a keyword");
  if (equal_ignoring_case(first, "33D32945")) return true;
  if (!equal_ignoring_case(first, "SECTION") || line.at_line_end()) return false;
  const std::string_view name = line.word("a name");
  return is_slip_for(name, "Comment") || is_slip_for(name, "Graph");
}

TreeSpec parse_stp(std::string_view text) {
  return StpParser(text).run();
}

}  // namespace tiernet
