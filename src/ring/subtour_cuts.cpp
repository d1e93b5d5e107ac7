#include <algorithm>
#include <tuple>
#include <utility>

#include "graph/max_flow.hpp"
#include "ring/cuts.hpp"

namespace tiernet::ring {
namespace {

constexpr double kLeastShortfall = 1e-3;

// Offers the most violated form of the cut around a set.
void offer_subtour(Support& support, std::span<const int> set, mip::CutSelection& cuts) {
  const Formulation& formulation = support.formulation();
  const std::vector<int> rest = support.complement(set);
  const Support::Presence inside = support.presence(set);
  const Support::Presence outside = support.presence(rest);
  const double by_presence = inside.value + outside.value - 1;

  double by_pair = 0;
  int pair = -1;
  if (formulation.has_all_pairs()) {
    for (const int a : set) {
      for (const int b : rest) {
        const int column = formulation.pair_column(a, b);
        if (support.value(column) > by_pair)
          std::tie(by_pair, pair) = std::pair(support.value(column), column);
      }
    }
  }
  double by_first = 0;
  bool first_is_outside = true;
  if (formulation.first_column(0) >= 0) {
    double first_inside = 0;
    for (const int node : set) first_inside += support.value(formulation.first_column(node));
    first_is_outside = inside.value - first_inside >= outside.value - (1 - first_inside);
    by_first = first_is_outside ? inside.value - first_inside : outside.value - (1 - first_inside);
  }

  const double crossings = std::max({by_presence, by_pair, by_first});
  if (support.boundary(set) > 2 * crossings - kLeastShortfall) return;
  support.add_boundary(set);
  if (by_pair > crossings - 1e-9) {
    support.row().add(pair, -2);
  } else if (by_first > crossings - 1e-9) {
    support.add_presence(first_is_outside ? inside : outside, -2);
    for (const int node : first_is_outside ? set : rest) support.row().add(formulation.first_column(node), 2);
  } else {
    support.add_presence(inside, -2);
    support.add_presence(outside, -2);
    support.row().add_constant(2);
  }
  cuts.offer(support.row().at_least(0));
}

// Minimum cuts between what is sure to be on the ring and each node or group. Groups, and the choice of the
// first node, become extra nodes that are tied to their members.
void separate_from_anchor(Support& support, int anchor_group, const Stop& stop, mip::CutSelection& cuts) {
  const Formulation& formulation = support.formulation();
  const Instance& instance = formulation.instance();
  const int anchor = instance.node_count();
  const auto tie = [&](int node, double share) { return WeightedEdge{anchor, node, 2 * share}; };
  std::vector<WeightedEdge> edges = support.edges();
  for (const int node : support.nodes()) {
    if (anchor_group < 0) {
      edges.push_back(tie(node, support.value(formulation.first_column(node))));
    } else if (instance.group[node] == anchor_group) {
      edges.push_back(tie(node, instance.one_per_group ? support.on_ring(node) : 1));
    }
  }
  const auto cut_off = [&](MaxFlow& flow, int sink, double wanted, int group) {
    if (flow.push({&sink, 1}, wanted) < wanted - kLeastShortfall) {
      std::vector<int> set = flow.sink_side();
      std::erase_if(set, [&](int node) { return node >= anchor; });
      // A group's unused nodes belong with it: they add nothing to the boundary, and make it certain.
      for (const int node : group < 0 ? std::span<const int>() : instance.members[group]) {
        if (!flow.on_sink_side(node) && support.on_ring(node) <= 1e-6) set.push_back(node);
      }
      offer_subtour(support, set, cuts);
    }
    flow.undo();
  };
  const FlowGraph network(anchor + 1, edges);
  MaxFlow flow(network.graph, network.capacity);
  flow.add_source(anchor);
  for (const int node : support.nodes()) {
    if (instance.exclusive_group(node) < 0 && !stop.requested())
      cut_off(flow, node, 2 * support.on_ring(node), -1);
  }
  const std::size_t common_edges = edges.size();
  for (int group = 0; group < instance.members.size() && !stop.requested(); ++group) {
    if (group == anchor_group) continue;
    edges.resize(common_edges);
    for (const int node : instance.members[group]) {
      edges.push_back({anchor + 1, node, instance.one_per_group ? 2 * support.on_ring(node) : 2});
    }
    const FlowGraph with_group(anchor + 2, edges);
    MaxFlow group_flow(with_group.graph, with_group.capacity);
    group_flow.add_source(anchor);
    cut_off(group_flow, anchor + 1, 2, group);
  }
}

}  // namespace

void separate_fans(Support& support, mip::CutSelection& cuts) {
  const Formulation& formulation = support.formulation();
  const Instance& instance = formulation.instance();
  const auto target = [&](int node) {
    return instance.exclusive_group(node) < 0 ? node : instance.node_count() + instance.group[node];
  };
  std::vector<std::tuple<int, int, double>> blades;
  for (const WeightedEdge& edge : support.edges()) {
    blades.emplace_back(edge.from, target(edge.to), edge.weight);
    blades.emplace_back(edge.to, target(edge.from), edge.weight);
  }
  std::sort(blades.begin(), blades.end());
  double sum = 0;
  for (std::size_t index = 0; index < blades.size(); ++index) {
    const auto [node, into, weight] = blades[index];
    sum += weight;
    if (index + 1 < blades.size() && std::get<0>(blades[index + 1]) == node &&
        std::get<1>(blades[index + 1]) == into)
      continue;
    if (std::exchange(sum, 0) <= support.on_ring(node) + kLeastShortfall) continue;
    support.row().add(Formulation::node_column(node), 1);
    for (const int edge : instance.incident[node]) {
      if (target(instance.edges[edge].other(node)) == into)
        support.row().add(formulation.edge_column(edge), -1);
    }
    cuts.offer(support.row().at_least(0));
  }
}

void separate_subtours(Support& support, Random& random, const Stop& stop, mip::CutSelection& cuts) {
  const Instance& instance = support.formulation().instance();
  for_each_light_cut(instance.node_count(), support.edges(), 2 - kLeastShortfall, stop,
                     [&](std::span<const int> set, double) { offer_subtour(support, set, cuts); });
  if (support.formulation().first_column(0) >= 0) separate_from_anchor(support, -1, stop, cuts);
  std::vector<int> groups(instance.members.size());
  for (int group = 0; group < instance.members.size(); ++group) groups[group] = group;
  random.shuffle(groups);
  for (std::size_t tried = 0; tried < groups.size() && (tried < 3 || (cuts.empty() && tried < 20)); ++tried) {
    separate_from_anchor(support, groups[tried], stop, cuts);
  }
}

}  // namespace tiernet::ring
