#include "steiner/reduce/layer_graph.hpp"

#include <algorithm>
#include <array>

namespace tiernet::steiner {
namespace {

constexpr int kLayerBound = 256;

// For each arc within a layer, its opposite of equal cost, or -1.
std::vector<int> opposites(const Instance& instance) {
  const Digraph& graph = instance.graph;
  std::vector<int> opposite(graph.arc_count(), -1);
  for (const int arc : graph.arcs()) {
    if (graph.tail(arc) > graph.head(arc) || instance.is_grouped(arc)) continue;
    const auto leaving = graph.out(graph.head(arc));
    const IndexRange entering = graph.in(graph.tail(arc));
    for (auto back = std::lower_bound(leaving.begin(), leaving.end(), entering.first);
         back != leaving.end() && *back < entering.last; ++back) {
      if (opposite[*back] >= 0 || instance.cost[*back] != instance.cost[arc] || instance.is_grouped(*back))
        continue;
      opposite[arc] = *back;
      opposite[*back] = arc;
      break;
    }
  }
  return opposite;
}

}  // namespace

LayerGraph::LayerGraph(const Instance& instance)
    : instance_(instance),
      around_(instance.graph.node_count()),
      terminal_(instance.terminal),
      has_arcs_(instance.graph.node_count(), 0),
      merged_(instance.graph.node_count()) {
  const Digraph& graph = instance.graph;
  const std::vector<int> opposite = opposites(instance);
  const auto is_within = [&](int arc) {
    return instance.layer[graph.tail(arc)] == instance.layer[graph.head(arc)];
  };
  std::array<bool, kLayerBound> directed{};
  for (const int arc : graph.arcs())
    directed[instance.layer[graph.head(arc)]] |= is_within(arc) && opposite[arc] < 0;
  std::vector<int> edge_from(graph.node_count(), -1);
  for (const int node : graph.nodes()) around_[node].reserve(graph.in(node).size());
  for (const int arc : graph.arcs()) {
    const int tail = graph.tail(arc);
    const int head = graph.head(arc);
    if (!is_within(arc) || directed[instance.layer[head]]) {
      arcs_.push_back(arc);
      has_arcs_[tail] = has_arcs_[head] = 1;
    } else if (tail < head) {
      const int parallel = edge_from[tail] >= 0 && edges_[edge_from[tail]].to == head ? edge_from[tail] : -1;
      if (parallel >= 0 && edges_[parallel].cost <= instance.cost[arc]) continue;
      if (parallel >= 0) remove(parallel);
      pairs_.emplace_back(arc, opposite[arc]);
      edge_from[tail] = edge_count();
      add_edge(tail, head, instance.cost[arc], graph.arc_count() + static_cast<int>(pairs_.size()) - 1);
    }
  }
}

std::vector<LayerGraph::Source> LayerGraph::sources() {
  const Digraph& graph = instance_.graph;
  // Steps down: arcs between layers that a solution can always add.
  std::vector<int> steps;
  for (const int arc : arcs_) {
    if (instance_.layer[graph.tail(arc)] < instance_.layer[graph.head(arc)] && !instance_.is_grouped(arc)) {
      steps.push_back(arc);
    }
  }
  std::stable_sort(steps.begin(), steps.end(), [&](int a, int b) {
    return instance_.layer[graph.head(a)] < instance_.layer[graph.head(b)];
  });
  std::vector<int> step_into(node_count(), -1);
  for (const int arc : steps) step_into[graph.head(arc)] = arc;
  const auto chain_cost = [&](int from, int to) {
    Cost sum = 0;
    for (; to != from; to = current(graph.tail(step_into[to]))) {
      if (step_into[to] < 0) return kInfiniteCost;
      sum += instance_.cost[step_into[to]];
    }
    return sum;
  };

  std::vector<Cost> access(node_count(), kInfiniteCost);
  for (const int node : graph.nodes()) {
    if (is_terminal(node) && current(node) == node) access[node] = 0;
  }
  // A terminal with only arcs from above, as a customer has, needs one of their tails. The lowest of them is
  // then in the solution, or a chain of steps below one that is.
  for (const int terminal : instance_.terminals) {
    int lowest = -1;
    for (const int arc : graph.in(terminal)) {
      if (lowest < 0 || instance_.layer[graph.tail(arc)] > instance_.layer[lowest]) lowest = graph.tail(arc);
    }
    if (lowest < 0 || instance_.layer[lowest] >= instance_.layer[terminal]) continue;
    lowest = current(lowest);
    Cost worst = 0;
    for (const int arc : graph.in(terminal))
      worst = std::max(worst, chain_cost(current(graph.tail(arc)), lowest));
    access[lowest] = std::min(access[lowest], worst);
  }
  std::vector<char> fed(node_count(), 0);
  for (const int arc : steps) {
    const Cost through = access[current(graph.tail(arc))] + instance_.cost[arc];
    if (through >= kInfiniteCost || through > access[graph.head(arc)]) continue;
    access[graph.head(arc)] = through;
    fed[graph.head(arc)] = 1;
  }
  std::vector<Source> result;
  for (const int node : graph.nodes()) {
    if (access[node] < kInfiniteCost && degree(node) > 0)
      result.push_back({node, access[node], fed[node] != 0});
  }
  return result;
}

void LayerGraph::add_edge(int from, int to, Cost cost, int history) {
  around_[from].push_back({to, edge_count(), cost});
  around_[to].push_back({from, edge_count(), cost});
  edges_.push_back({from, to, cost, history, true});
  ++live_edges_;
}

void LayerGraph::remove(int edge) {
  assert(edges_[edge].alive);
  edges_[edge].alive = false;
  --live_edges_;
  for (const int end : {edges_[edge].from, edges_[edge].to}) {
    auto& halves = around_[end];
    *std::find_if(halves.rbegin(), halves.rend(), [&](const Half& half) { return half.edge == edge; }) =
        halves.back();
    halves.pop_back();
  }
}

void LayerGraph::add_shortcut(int first, int second, int middle) {
  const int from = edges_[first].other(middle);
  const int to = edges_[second].other(middle);
  const Cost cost = edges_[first].cost + edges_[second].cost;
  if (!make_room(from, to, cost)) return;
  pairs_.emplace_back(edges_[first].history, edges_[second].history);
  add_edge(from, to, cost, instance_.graph.arc_count() + static_cast<int>(pairs_.size()) - 1);
}

// Removes a dearer edge between the nodes. False if there is one that is no dearer.
bool LayerGraph::make_room(int from, int to, Cost cost) {
  if (degree(from) > degree(to)) std::swap(from, to);
  for (const Half& half : around_[from]) {
    if (half.node != to) continue;
    if (half.cost <= cost) return false;
    remove(half.edge);
    break;
  }
  return true;
}

void LayerGraph::contract(int edge) {
  int gone = edges_[edge].from;
  int kept = edges_[edge].to;
  assert(is_in_root_layer(gone));
  if (gone == kRoot || (kept != kRoot && degree(gone) > degree(kept))) std::swap(gone, kept);
  flatten(edges_[edge].history, fixed_);
  offset_ += edges_[edge].cost;
  remove(edge);
  merged_.unite(gone, kept);
  terminal_[kept] = 1;
  terminal_[gone] = 0;
  while (degree(gone) > 0) {
    const Half half = around_[gone].back();
    remove(half.edge);
    if (make_room(kept, half.node, half.cost))
      add_edge(kept, half.node, half.cost, edges_[half.edge].history);
  }
}

void LayerGraph::flatten(int history, std::vector<int>& arcs) const {
  const int arc_count = instance_.graph.arc_count();
  // Pairs are opened in place, so that a long chain needs no recursion.
  std::size_t next = arcs.size();
  arcs.push_back(history);
  while (next < arcs.size()) {
    if (arcs[next] < arc_count) {
      ++next;
      continue;
    }
    const auto [first, second] = pairs_[arcs[next] - arc_count];
    arcs[next] = first;
    arcs.push_back(second);
  }
}

Reduction LayerGraph::finish() {
  const Digraph& graph = instance_.graph;
  InstanceBuilder builder;
  std::vector<int> renamed(node_count(), -1);
  for (const int node : graph.nodes()) {
    if (current(node) == node && (degree(node) > 0 || !is_plain(node))) {
      renamed[node] = builder.add_node(is_terminal(node), instance_.layer[node]);
    }
  }
  std::vector<int> origins;
  for (const Edge& edge : edges_) {
    if (!edge.alive) continue;
    origins.clear();
    flatten(edge.history, origins);
    builder.add_arc(renamed[edge.from], renamed[edge.to], edge.cost, origins);
    builder.add_arc(renamed[edge.to], renamed[edge.from], edge.cost, origins);
  }
  for (const int arc : arcs_) {
    builder.add_arc(renamed[current(graph.tail(arc))], renamed[graph.head(arc)], instance_.cost[arc],
                    {&arc, 1}, instance_.groups_of(arc));
  }
  Reduction result(std::move(builder).build());
  result.fixed = std::move(fixed_);
  result.offset = offset_;
  return result;
}

}  // namespace tiernet::steiner
