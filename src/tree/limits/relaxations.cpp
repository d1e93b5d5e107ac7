#include "tree/limits/relaxations.hpp"

#include <algorithm>

namespace tiernet::tree {
namespace {

using steiner::InstanceBuilder;
using steiner::kRoot;

// How costs are shared between the two relaxations.
class CostSplit {
 public:
  CostSplit(const LimitedInstance& limited, bool moves_link_cost)
      : limited_(limited), moves_(moves_link_cost) {
    double trenches = 0;
    double total = 0;
    for (int edge = 0; edge < limited.problem().edge_count(); ++edge) {
      if (!is_usable(edge)) continue;
      trenches += static_cast<double>(limited.trench(edge) + moved(edge));
      total += static_cast<double>(limited.trench(edge) + limited.scale().ticks(cheapest(edge)));
    }
    if (total > 0) trench_share_ = trenches / total;
  }

  bool is_usable(int edge) const { return cheapest(edge) != kNotAllowed; }
  Cost moved(int edge) const { return moves_ ? limited_.scale().ticks(cheapest(edge)) : 0; }
  Cost moved_prize(int node) const {
    const Cost prize = limited_.scale().ticks(limited_.problem().node(node).prize.value_or(0));
    return std::min(prize, static_cast<Cost>(static_cast<double>(prize) * trench_share_ * 0.95));
  }

 private:
  double cheapest(int edge) const { return std::ranges::min(limited_.problem().edge(edge).cost); }

  const LimitedInstance& limited_;
  bool moves_;
  double trench_share_ = 0;
};

RelaxedInstance finish(InstanceBuilder builder, Cost constant) {
  steiner::DerivedInstance built = std::move(builder).build();
  return {std::move(built.instance), std::move(built.origins), constant};
}

}  // namespace

const std::vector<int>& sources_of(const TreeProblem& problem) {
  return problem.spec().trunk_path ? problem.spec().trunk_path->from : problem.spec().roots;
}

RelaxedInstance trench_relaxation(const LimitedInstance& limited, bool moves_link_cost) {
  const TreeProblem& problem = limited.problem();
  const CostSplit split(limited, moves_link_cost);
  InstanceBuilder builder;
  builder.add_node(true, 0);
  // A customer that is only ever entered, as at the end of a drop, gets a layer of its own. Its one-way edges
  // then leave the streets undirected, for the stronger reductions.
  std::vector<char> has_exit(problem.node_count(), 0);
  for (const TreeEdge& edge : problem.spec().edges) {
    has_exit[edge.from] = 1;
    if (!edge.oneway) has_exit[edge.to] = 1;
  }
  std::vector<int> copy(problem.node_count(), -1);
  for (const int source : sources_of(problem)) copy[source] = kRoot;
  for (int node = 0; node < problem.node_count(); ++node) {
    if (copy[node] < 0) copy[node] = builder.add_node(false, has_exit[node] != 0 ? 0 : 1);
    if (!problem.node(node).level) continue;
    if (!problem.node(node).prize) {
      builder.make_terminal(copy[node]);
      continue;
    }
    const int terminal = builder.add_node(true, 2);
    const int origin = ~node;
    builder.add_arc(copy[node], terminal, 0, {});
    builder.add_arc(kRoot, terminal, split.moved_prize(node), {&origin, 1});
  }
  if (const auto& trunk = problem.spec().trunk_path) {
    const int terminal = builder.add_node(true, 2);
    for (const int end : trunk->to) builder.add_arc(copy[end], terminal, 0, {});
  }
  for (int index = 0; index < problem.edge_count(); ++index) {
    if (!split.is_usable(index)) continue;
    const TreeEdge& edge = problem.edge(index);
    if (copy[edge.to] == kRoot && edge.oneway) continue;
    const Cost cost = limited.trench(index) + split.moved(index);
    builder.add_arc(copy[edge.from], copy[edge.to], cost, {&index, 1});
    if (!edge.oneway) builder.add_arc(copy[edge.to], copy[edge.from], cost, {&index, 1});
  }
  return finish(std::move(builder), 0);
}

RelaxedInstance layered_relaxation(const LimitedInstance& limited, bool moves_link_cost,
                                   const FacilityPrices& prices) {
  const steiner::Instance& layered = limited.instance();
  const Digraph& graph = layered.graph;
  const CostSplit split(limited, moves_link_cost);
  InstanceBuilder builder;
  // Layers are spread out, to make room for the nodes within facilities.
  for (const int node : graph.nodes())
    builder.add_node(layered.is_terminal(node), layered.layer[node] * 3 / 2);
  // A cover must be fed by a facility, not by a link, so facilities in covers get a node of their own.
  std::vector<int> inner(graph.arc_count(), -1);
  for (int cover = 0; cover < prices.covers.size(); ++cover) {
    const int terminal = builder.add_node(true, 255);
    for (const int arc : prices.covers[cover]) {
      if (inner[arc] < 0) {
        inner[arc] = builder.add_node(false, layered.layer[graph.head(arc)] * 3 / 2 - 2);
        builder.add_arc(inner[arc], graph.head(arc), 0, {&arc, 1});
      }
      builder.add_arc(inner[arc], terminal, 0, {});
    }
  }
  Cost constant = 0;
  for (const int arc : graph.arcs()) {
    const ArcMeaning& meaning = limited.meaning(arc);
    Cost cost = layered.cost[arc] + prices.change[arc];
    if (limited.is_link(arc)) cost -= split.moved(meaning.edge);
    if (meaning.kind == ArcMeaning::Kind::leave_out) cost -= split.moved_prize(meaning.node);
    // A facility that is credited with more than it costs counts as built.
    constant = std::max(constant + std::min<Cost>(cost, 0), -kInfiniteCost);
    if (!limited.is_reachable(graph.tail(arc))) continue;
    const bool is_split = inner[arc] >= 0;
    builder.add_arc(graph.tail(arc), is_split ? inner[arc] : graph.head(arc), std::max<Cost>(cost, 0),
                    std::span(&arc, is_split ? 0 : 1), layered.groups_of(arc));
  }
  return finish(std::move(builder), constant);
}

}  // namespace tiernet::tree
