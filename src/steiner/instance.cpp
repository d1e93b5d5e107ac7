#include "steiner/instance.hpp"

#include <algorithm>
#include <cassert>

namespace tiernet::steiner {

MedianCost::MedianCost(std::vector<Cost> costs) {
  std::erase(costs, 0);
  count = std::ssize(costs);
  if (count == 0) return;
  std::ranges::nth_element(costs, costs.begin() + count / 2);
  cost = costs[count / 2];
}

Solution extract_solution(const Instance& instance, std::span<const int> arcs) {
  const Digraph& graph = instance.graph;
  const Lists leaving = Lists::gather(graph.node_count(), [&](const auto& put) {
    for (const int arc : arcs) put(graph.tail(arc), arc);
  });
  std::vector<int> parent(graph.node_count(), -1);
  std::vector<int> queue{kRoot};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const int arc : leaving[queue[next]]) {
      const int head = graph.head(arc);
      if (head == kRoot || parent[head] >= 0) continue;
      parent[head] = arc;
      queue.push_back(head);
    }
  }
  Solution solution{0, {}};
  std::vector<char> taken(graph.node_count(), 0);
  std::vector<char> group_used(instance.groups.size(), 0);
  for (int node : instance.terminals) {
    if (parent[node] < 0) return {};
    for (; node != kRoot && taken[node] == 0; node = graph.tail(parent[node])) {
      taken[node] = 1;
      solution.arcs.push_back(parent[node]);
      solution.cost += instance.cost[parent[node]];
      for (const int group : instance.groups_of(parent[node])) {
        if (std::exchange(group_used[group], 1) != 0) return {};
      }
    }
  }
  return solution;
}

int InstanceBuilder::add_node(bool terminal, int layer) {
  terminal_.push_back(terminal || terminal_.empty() ? 1 : 0);
  layer_.push_back(static_cast<std::uint8_t>(layer));
  return static_cast<int>(terminal_.size()) - 1;
}

void InstanceBuilder::add_arc(int tail, int head, Cost cost, std::span<const int> origins,
                              std::span<const int> groups) {
  if (tail == head) return;
  assert(cost >= 0 && cost < kInfiniteCost);
  sorted_groups_.assign(groups.begin(), groups.end());
  if (!groups.empty()) {
    std::sort(sorted_groups_.begin(), sorted_groups_.end());
    if (std::adjacent_find(sorted_groups_.begin(), sorted_groups_.end()) != sorted_groups_.end()) return;
    group_bound_ = std::max(group_bound_, sorted_groups_.back() + 1);
  }
  tail_.push_back(tail);
  head_.push_back(head);
  cost_.push_back(cost);
  origins_.add(origins);
  groups_.add(sorted_groups_);
}

DerivedInstance InstanceBuilder::build() && {
  const int node_count = static_cast<int>(terminal_.size());
  DerivedInstance result;
  Instance& instance = result.instance;
  const Lists by_head = Lists::by_key(head_, node_count);
  std::vector<int> tails;
  std::vector<int> heads;
  std::vector<int> position(head_.size());
  tails.reserve(head_.size());
  heads.reserve(head_.size());
  instance.cost.reserve(head_.size());
  for (int node = 0; node < node_count; ++node) {
    if (node != kRoot && terminal_[node] != 0) instance.terminals.push_back(node);
    for (const int arc : by_head[node]) {
      position[arc] = static_cast<int>(tails.size());
      tails.push_back(tail_[arc]);
      heads.push_back(node);
      instance.cost.push_back(cost_[arc]);
      result.origins.add(origins_[arc]);
    }
  }
  if (group_bound_ > 0) {
    const Lists members = groups_.transposed(group_bound_);
    for (int group = 0; group < group_bound_; ++group) {
      const auto arcs = members[group];
      // An arborescence enters each node once anyway.
      if (std::all_of(arcs.begin(), arcs.end(), [&](int arc) { return head_[arc] == head_[arcs[0]]; }))
        continue;
      for (const int arc : arcs) instance.groups.push(position[arc]);
      instance.groups.close();
    }
    instance.memberships = instance.groups.transposed(static_cast<int>(head_.size()));
  }
  instance.graph = Digraph(node_count, std::move(tails), std::move(heads));
  instance.terminal = std::move(terminal_);
  instance.layer = std::move(layer_);
  return result;
}

}  // namespace tiernet::steiner
