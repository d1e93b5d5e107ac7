#include "tree/protection/spur_load.hpp"

#include "tree/backbone.hpp"

namespace tiernet::tree {

double most_spur_load(const LimitedInstance& limited) {
  const TreeProblem& problem = limited.problem();
  if (!problem.is_protected()) return kNoLimit;
  TreeDesign everything;
  std::vector<int> arcs;
  for (const int index : limited.graph().arcs()) {
    const LimitedArc& arc = limited.arc(index);
    if (!arc.is_top_link() || !limited.is_usable(index) || arc.reverse > index) continue;
    const int edge = limited.edge_of(index);
    everything.links.push_back({edge, problem.edge(edge).from, problem.edge(edge).to, 0});
    arcs.push_back(index);
  }
  const std::vector<int> rings = Backbone(problem, everything, sources_of(problem)).rings();
  std::vector<int> stack;
  for (std::size_t part = 0; part < arcs.size(); ++part) {
    const LimitedArc& arc = limited.arc(arcs[part]);
    if (arc.reverse == kNoArc && arc.tail != kRoot && rings[part] != Backbone::kNoRing)
      stack.push_back(arc.head);
  }
  std::vector<char> is_behind(limited.state_count(), 0);
  double load = problem.goals().max_cut_load;
  while (!stack.empty()) {
    const int state = stack.back();
    stack.pop_back();
    if (state == kRoot || std::exchange(is_behind[state], 1) != 0) continue;
    load += limited.load(state);
    for (const int arc : limited.graph().out(state)) stack.push_back(limited.arc(arc).head);
  }
  return widened(load);
}

}  // namespace tiernet::tree
