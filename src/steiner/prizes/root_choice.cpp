#include "steiner/prizes/root_choice.hpp"

#include <algorithm>

#include "graph/heap.hpp"
#include "steiner/dual/dual_ascent.hpp"

namespace tiernet::steiner {

RootChoice::RootChoice(const PrizeGraph& prizes) : prizes_(prizes), is_gone_(prizes.graph.node_count(), 0) {
  for (int node = prizes.graph.node_count() - 1; node >= 0; --node) {
    if (prizes.prize[node] > 0) candidates_.push_back(node);
  }
  std::ranges::stable_sort(candidates_, {}, [&](int node) { return prizes.prize[node]; });
}

std::optional<int> RootChoice::next_root() {
  while (!candidates_.empty() && is_gone_[candidates_.back()] != 0) candidates_.pop_back();
  return candidates_.empty() ? std::nullopt : std::optional(candidates_.back());
}

void RootChoice::remove(int node) {
  is_gone_[node] = 1;
  lost_ += prizes_.prize[node];
}

// A node goes if there is a path to it from the root on which, at every node, the prizes so far have paid for
// the edges so far. A tree that meets the path gets no dearer by the piece before the first meeting.
void RootChoice::remove_around(int root) {
  const UndirectedGraph& graph = prizes_.graph;
  Heap<Cost> heap;  // By the negative of what is left over.
  heap.push(0, root);
  while (!heap.empty()) {
    const auto [debt, node] = heap.pop();
    if (is_gone_[node] != 0) continue;
    remove(node);
    const Cost surplus = prizes_.prize[node] - debt;
    for (const int edge : graph.incident(node)) {
      const int next = graph.other(edge, node);
      if (is_gone_[next] == 0 && prizes_.cost[edge] <= surplus) heap.push(prizes_.cost[edge] - surplus, next);
    }
  }
}

// The root of the instance enters any node with a prize at a fee, and one more terminal makes sure that it
// enters one. A tree of the graph is a solution that pays the fee once, so it costs at least the bound less
// the fee, plus the reduced cost of a way to any of its nodes. The fee is so large that a second entry never
// pays.
void RootChoice::prune(Cost ceiling, Random& random, const Stop& stop) {
  const UndirectedGraph& graph = prizes_.graph;
  if (!next_root()) return;
  InstanceBuilder builder;
  builder.add_node(true, 0);
  const int entered = builder.add_node(true, 0);
  const int first = entered + 1;
  Cost fee = 0;
  for (int node = 0; node < graph.node_count(); ++node) {
    builder.add_node(false, 0);
    if (is_gone_[node] == 0) fee += prizes_.prize[node];
  }
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    const auto [from, to] = graph.ends(edge);
    if (is_gone_[from] != 0 || is_gone_[to] != 0 || prizes_.cost[edge] == kInfiniteCost) continue;
    builder.add_arc(first + from, first + to, prizes_.cost[edge], {});
    builder.add_arc(first + to, first + from, prizes_.cost[edge], {});
  }
  for (const int node : candidates_) {
    if (is_gone_[node] != 0) continue;
    const int terminal = builder.add_node(true, 0);
    builder.add_arc(kRoot, first + node, fee, {});
    builder.add_arc(first + node, entered, 0, {});
    builder.add_arc(first + node, terminal, 0, {});
    builder.add_arc(entered, terminal, prizes_.prize[node], {});
  }
  const Instance instance = std::move(builder).build().instance;
  DualBound dual{0, instance.cost};
  ascend(instance, dual, {}, random, stop);
  const Cost least = lost_ + dual.bound - fee;
  bound_ = std::max(bound_, least);
  // A tree may be entered at any of its nodes with a prize.
  for (const int arc : instance.graph.out(kRoot)) {
    if (least + dual.reduced_cost[arc] >= ceiling) remove(instance.graph.head(arc) - first);
  }
}

}  // namespace tiernet::steiner
