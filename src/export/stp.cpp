#include <fmt/format.h>

#include <algorithm>

#include "export/export.hpp"
#include "export/layered_graph.hpp"
#include "tree/prize_collecting.hpp"

namespace tiernet {
namespace {

using exporting::Arc;
using exporting::LayeredGraph;

// An `A` line has a cost each way, and SCIP-Jack reads this one as "no arc".
constexpr double kNoArc = 20000;

bool is_undirected(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  return problem.level_count() == 1 && (!spec.trunk_path || spec.trunk_path->to.size() == 1) &&
         std::ranges::none_of(spec.edges, &TreeEdge::oneway) &&
         std::ranges::none_of(spec.nodes, [](const TreeNode& node) { return node.prize.has_value(); });
}

std::vector<std::string> edge_lines(const LayeredGraph& graph) {
  std::vector<std::string> lines;
  for (const Arc& arc : graph.arcs) {
    if (arc.from < arc.to) lines.push_back(fmt::format("E {} {} {}", arc.from + 1, arc.to + 1, arc.cost));
  }
  return lines;
}

// Adds a node in the middle of each arc whose cost would be read as "no arc".
std::vector<std::string> arc_lines(LayeredGraph& graph) {
  const auto ends = [](const Arc& arc) { return std::pair(arc.from, arc.to); };
  std::vector<std::string> lines;
  const auto add = [&](int from, int to, double cost, double back) {
    lines.push_back(fmt::format("A {} {} {} {}", from + 1, to + 1, cost, back));
  };
  for (const Arc& arc : graph.arcs) {
    if (arc.cost == kNoArc) {
      const int middle = graph.node_count++;
      add(arc.from, middle, kNoArc / 2, kNoArc);
      add(middle, arc.to, kNoArc / 2, kNoArc);
      continue;
    }
    const std::pair reversed(arc.to, arc.from);
    const auto opposite = std::ranges::lower_bound(graph.arcs, reversed, {}, ends);
    const double back = opposite != graph.arcs.end() && ends(*opposite) == reversed ? opposite->cost : kNoArc;
    if (back == kNoArc || arc.from < arc.to) add(arc.from, arc.to, arc.cost, back);
  }
  return lines;
}

// The form that the 11th DIMACS challenge has for prizes, which has one root at most and no other required
// node.
bool has_prize_form(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  return tree::is_prize_collecting(problem) && spec.roots.size() <= 1 &&
         std::ranges::all_of(spec.nodes, [&](const TreeNode& node) {
           return !node.level || node.prize || std::ranges::count(spec.roots, &node - spec.nodes.data()) > 0;
         });
}

std::string stp_text(std::string_view kind, int node_count, const std::vector<std::string>& edges,
                     std::size_t terminal_count, const std::vector<std::string>& terminals) {
  std::string text = "33D32945 STP File, STP Format Version 1.0\n\nSECTION Comment\nName \"tiernet\"\n";
  if (!kind.empty()) text += fmt::format("Problem \"{}\"\n", kind);
  text += fmt::format("END\n\nSECTION Graph\nNodes {}\nEdges {}\n", node_count, edges.size());
  for (const std::string& line : edges) text += line + '\n';
  text += fmt::format("END\n\nSECTION Terminals\nTerminals {}\n", terminal_count);
  for (const std::string& line : terminals) text += line + '\n';
  return text += "END\n\nEOF\n";
}

std::string prize_text(const TreeProblem& problem) {
  exporting::require_expressible(problem);
  const std::vector<int>& roots = problem.spec().roots;
  std::vector<std::string> edges, terminals;
  for (const TreeEdge& edge : problem.spec().edges) {
    if (edge.from != edge.to && edge.cost[0] != kNotAllowed)
      edges.push_back(fmt::format("E {} {} {}", edge.from + 1, edge.to + 1, edge.cost[0]));
  }
  if (!roots.empty()) terminals.push_back(fmt::format("RootP {}", roots[0] + 1));
  for (int node = 0; node < problem.node_count(); ++node) {
    const std::optional<double> prize = problem.node(node).prize;
    if (prize && std::ranges::count(roots, node) == 0)
      terminals.push_back(fmt::format("TP {} {}", node + 1, *prize));
  }
  return stp_text(fmt::format("{}Prize-Collecting Steiner Problem in Graphs", roots.empty() ? "" : "Rooted "),
                  problem.node_count(), edges, terminals.size(), terminals);
}

}  // namespace

std::string to_stp(const TreeProblem& problem) {
  if (has_prize_form(problem)) return prize_text(problem);
  LayeredGraph graph = exporting::layered_graph(problem);
  const bool undirected = is_undirected(problem);
  const std::vector<std::string> lines = undirected ? edge_lines(graph) : arc_lines(graph);
  std::vector<std::string> terminals;
  if (!undirected) terminals.emplace_back("Root 1");
  for (const int terminal : graph.terminals) terminals.push_back(fmt::format("T {}", terminal + 1));
  return stp_text(undirected ? "" : "SAP", graph.node_count, lines, graph.terminals.size(), terminals);
}

}  // namespace tiernet
