// Beasley's OR-Library files: bare numbers, with two counts first.
#include <fmt/format.h>

#include <cstdint>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "io/formats.hpp"
#include "io/text/line_reader.hpp"

namespace tiernet {
namespace {

// Nodes, edges; `from to cost` per edge; the number of terminals; the terminals.
TreeSpec steiner(LineReader& lines, int node_count, int edge_count) {
  TreeSpec spec = numbered_steiner_nodes(node_count);
  for (int i = 0; i < edge_count; ++i) {
    TreeEdge& edge = spec.edges.emplace_back();
    edge.from = lines.flow().node(node_count);
    edge.to = lines.flow().node(node_count);
    edge.cost = {lines.flow().amount("an edge's cost")};
  }
  const int terminal_count = lines.flow().count("the number of terminals", kMostNodes);
  spec.roots = {0};
  for (int i = 0; i < terminal_count; ++i) {
    const int terminal = lines.flow().node(node_count);
    spec.nodes[terminal].level = 0;
    if (i == 0) spec.roots = {terminal};
  }
  return spec;
}

// Sites, customers; `capacity cost` per site; per customer, its demand and its cost from each site.
// Capacities and demands play no part in the uncapacitated problem.
TreeSpec facility_location(LineReader& lines, int site_count, int customer_count) {
  TreeSpec spec;
  spec.name = "uncapacitated facility location";
  spec.levels = {"core", "access"};
  spec.facility_cost = {kNotAllowed};
  spec.nodes.emplace_back().id = "root";
  spec.roots = {0};
  const auto link_to_newest = [&](int from, double core, double access) {
    TreeEdge& edge = spec.edges.emplace_back();
    edge.from = from;
    edge.to = static_cast<int>(spec.nodes.size()) - 1;
    edge.cost = {core, access};
    edge.oneway = true;
  };
  for (int site = 1; site <= site_count; ++site) {
    lines.flow().word("a site's capacity");  // The word "capacity" in some files.
    TreeNode& node = spec.nodes.emplace_back();
    node.id = fmt::format("site{}", site);
    node.facility_cost = {lines.flow().amount("a site's cost")};
    link_to_newest(0, 0, kNotAllowed);
  }
  for (int customer = 1; customer <= customer_count; ++customer) {
    lines.flow().amount("a customer's demand");
    TreeNode& node = spec.nodes.emplace_back();
    node.id = fmt::format("customer{}", customer);
    node.level = 1;
    for (int site = 1; site <= site_count; ++site) {
      link_to_newest(site, kNotAllowed, lines.flow().amount("the cost of serving a customer"));
    }
  }
  return spec;
}

// The first record's shape tells the two apart even in a broken file; failing that, the number of words does.
bool is_facility_location(LineReader lines, std::int64_t sites, std::int64_t customers) {
  std::int64_t words = 0;
  for (lines.flow(); !lines.at_line_end(); ++words) lines.word("a word");
  if (words == 2 || words == 3) return words == 2;
  for (; !lines.flow().at_line_end(); ++words) lines.word("a word");
  return words == 2 * sites + customers * (sites + 1);
}

}  // namespace

TreeSpec parse_or_library(std::string_view text) {
  LineReader lines(text);
  const int first = lines.flow().count("the number of nodes or sites of an OR-Library file", kMostNodes);
  const int second = lines.flow().count("the number of edges or customers of an OR-Library file", kMostEdges);
  TreeSpec spec = is_facility_location(lines, first, second) ? facility_location(lines, first, second)
                                                             : steiner(lines, first, second);
  if (!lines.flow().at_line_end()) {
    lines.fail("the counts at the top promise the end of the file here, but found " +
               in_quotes(lines.rest_of_line()));
  }
  return spec;
}

}  // namespace tiernet
