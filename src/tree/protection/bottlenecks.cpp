#include "tree/protection/bottlenecks.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "tree/bounds/load_ranges.hpp"

namespace tiernet::tree {

std::vector<std::string> bottlenecks(const TreeProblem& problem) {
  if (!problem.is_protected()) return {};
  const CostScale scale(problem);
  const LimitedInstance limited(problem, scale);
  const Dominators dominators(limited.graph(), kRoot);
  const std::vector<double> behind = dominated_loads(limited, dominators);
  const double most = problem.goals().max_cut_load;
  const auto only_way_into = [&](int state) {
    int only = kNoArc;
    for (const int arc : limited.ways_into(state)) {
      if (!dominators.dominates(state, limited.arc(arc).tail) && std::exchange(only, arc) != kNoArc)
        return kNoArc;
    }
    const bool can_be_cut =
        only != kNoArc && limited.arc(only).is_top_link() && !problem.is_reliable(limited.edge_of(only));
    return can_be_cut && behind[state] > widened(most) ? only : kNoArc;
  };
  std::vector<std::string> reasons;
  for (const int state : limited.graph().nodes()) {
    const int arc = only_way_into(state);
    if (arc == kNoArc || only_way_into(limited.arc(arc).tail) != kNoArc) continue;
    const int index = limited.edge_of(arc);
    const TreeEdge& edge = problem.edge(index);
    reasons.push_back(fmt::format(
        "edge {} from {} to {} has no way round on level {}, and a load of {} lies behind it, which is {} "
        "above the max_cut_load of {}; mark it as reliable, or add an edge that leads round it",
        edge.id.empty() ? std::to_string(index) : in_quotes(edge.id), in_quotes(problem.node(edge.from).id),
        in_quotes(problem.node(edge.to).id), problem.spec().levels[0], display_amount(behind[state]),
        display_amount(behind[state] - most), display_amount(most)));
  }
  return reasons;
}

TreeDesign with_every_spare_link(const TreeProblem& problem, TreeDesign design) {
  std::vector<char> is_taken(problem.edge_count(), 0);
  for (const TreeLink& link : design.links) {
    if (link.level == 0) is_taken[link.edge] = 1;
  }
  design.spare_links.clear();
  for (int index = 0; index < problem.edge_count(); ++index) {
    const TreeEdge& edge = problem.edge(index);
    if (is_taken[index] == 0 && edge.cost[0] != kNotAllowed && edge.from != edge.to)
      design.spare_links.push_back({index, edge.from, edge.to});
  }
  return design;
}

}  // namespace tiernet::tree
