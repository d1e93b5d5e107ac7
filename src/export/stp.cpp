#include <fmt/format.h>

#include <algorithm>

#include "export/export.hpp"
#include "export/layered_graph.hpp"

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

}  // namespace

std::string to_stp(const TreeProblem& problem) {
  LayeredGraph graph = exporting::layered_graph(problem);
  const bool undirected = is_undirected(problem);
  const std::vector<std::string> lines = undirected ? edge_lines(graph) : arc_lines(graph);

  std::string text = "33D32945 STP File, STP Format Version 1.0\n\nSECTION Comment\nName \"tiernet\"\n";
  if (!undirected) text += "Problem \"SAP\"\n";
  text += fmt::format("END\n\nSECTION Graph\nNodes {}\nEdges {}\n", graph.node_count, lines.size());
  for (const std::string& line : lines) text += line + '\n';
  text += fmt::format("END\n\nSECTION Terminals\nTerminals {}\n", graph.terminals.size());
  if (!undirected) text += "Root 1\n";
  for (const int terminal : graph.terminals) text += fmt::format("T {}\n", terminal + 1);
  return text += "END\n\nEOF\n";
}

}  // namespace tiernet
