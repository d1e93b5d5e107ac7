#include "tree/limits/limited_instance.hpp"

#include "steiner/solve.hpp"

namespace tiernet::tree {

using steiner::kRoot;

LimitedInstance::LimitedInstance(const TreeProblem& problem, const CostScale& scale)
    : problem_(problem), scale_(scale), layering_(problem, scale, false), load_(graph().node_count(), 0) {
  for (const TreeEdge& edge : problem.spec().edges) {
    trench_.push_back(scale.ticks(edge.trench_cost));
    has_trenches_ = has_trenches_ || trench_.back() > 0;
  }
  for (const int arc : graph().arcs()) {
    if (meaning(arc).kind == ArcMeaning::Kind::trunk_end) trunk_end_ = graph().head(arc);
    if (meaning(arc).kind == ArcMeaning::Kind::serve)
      load_[graph().head(arc)] = problem.node(meaning(arc).node).load;
  }
  const std::vector<Cost> free(graph().arc_count(), 0);
  for (const Cost distance : shortest_paths(graph(), free, {&kRoot, 1}, Direction::from_sources).distance) {
    reachable_.push_back(distance == 0 ? 1 : 0);
  }
  std::vector<Cost> costs = instance().cost;
  costs.insert(costs.end(), trench_.begin(), trench_.end());
  precision_ = steiner::precision_of(costs, scale.all_whole());
}

Cost LimitedInstance::cost_of(std::span<const int> arcs) const {
  Cost total = 0;
  std::vector<char> dug(trench_.size(), 0);
  for (const int arc : arcs) {
    total += instance().cost[arc];
    if (is_link(arc) && std::exchange(dug[meaning(arc).edge], 1) == 0) total += trench_[meaning(arc).edge];
  }
  return total;
}

CatchmentSearch::CatchmentSearch(const LimitedInstance& limited)
    : limited_(limited), settled_(limited.graph().node_count()) {}

const std::vector<int>& CatchmentSearch::arcs_towards(int terminal, bool with_highest_links) {
  const Digraph& graph = limited_.graph();
  // Lower layers come first, so each node is settled with the least length that is left to go on its level.
  const auto push = [&](int node, double length) {
    if (node != kRoot && !settled_.has(node)) heap_.push({-limited_.instance().layer[node], length}, node);
  };
  arcs_.clear();
  settled_.clear();
  push(terminal, 0);
  while (!heap_.empty()) {
    const auto [key, node] = heap_.pop();
    if (!settled_.add(node)) continue;
    for (const int arc : graph.in(node)) {
      const int level = limited_.meaning(arc).level;
      double length = 0;
      if (limited_.is_link(arc)) {
        length = key.second + limited_.length(arc);
        if (length > limited_.loose_reach(level) || (level == 0 && !with_highest_links)) continue;
      }
      const bool is_fed = level > 0 && (limited_.is_link(arc) || limited_.is_facility(arc));
      if (is_fed && limited_.load(terminal) > limited_.loose_capacity(level)) continue;
      if (!limited_.is_reachable(graph.tail(arc))) continue;
      arcs_.push_back(arc);
      push(graph.tail(arc), length);
    }
  }
  return arcs_;
}

}  // namespace tiernet::tree
