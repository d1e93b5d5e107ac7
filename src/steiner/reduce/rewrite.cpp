#include "steiner/reduce/rewrite.hpp"

#include "graph/marks.hpp"

namespace tiernet::steiner {

Rewrite::Rewrite(const Instance& instance)
    : instance_(instance),
      dead_(instance.graph.arc_count(), 0),
      from_root_(instance.graph.arc_count(), 0),
      terminal_(instance.terminal),
      bypassed_(instance.graph.node_count(), 0),
      merged_(instance.graph.node_count()) {}

void Rewrite::remove(int arc) {
  if (std::exchange(dead_[arc], 1) == 0) ++changes_;
}

void Rewrite::fix(int arc) {
  const Digraph& graph = instance_.graph;
  assert(alive(arc));
  fixed_.push_back(arc);
  for (const int other : graph.in(graph.head(arc))) remove(other);
  for (const int group : instance_.groups_of(arc)) {
    for (const int other : instance_.groups[group]) remove(other);
  }
  merged_.unite(graph.head(arc), from_root_[arc] != 0 ? kRoot : graph.tail(arc));
}

void Rewrite::start_at_root(int arc) {
  if (std::exchange(from_root_[arc], 1) == 0) ++changes_;
}

void Rewrite::bypass(int node) {
  bypassed_[node] = 1;
  ++changes_;
}

int Rewrite::continuation(int arc) const {
  const Digraph& graph = instance_.graph;
  for (const int next : graph.out(graph.head(arc))) {
    if (alive(next) && graph.head(next) != graph.tail(arc)) return next;
  }
  return -1;
}

Reduction Rewrite::finish() {
  const Digraph& graph = instance_.graph;
  std::vector<char> kept(graph.node_count(), 0);
  for (const int node : graph.nodes()) {
    if (is_terminal(node)) terminal_[merged_.find(node)] = kept[merged_.find(node)] = 1;
  }
  const auto tail_of = [&](int arc) { return from_root_[arc] != 0 ? kRoot : merged_.find(graph.tail(arc)); };
  for (const int arc : graph.arcs()) {
    if (alive(arc)) kept[tail_of(arc)] = kept[graph.head(arc)] = 1;
  }
  InstanceBuilder builder;
  std::vector<int> renamed(graph.node_count(), -1);
  for (const int node : graph.nodes()) {
    if (kept[node] == 0 || bypassed_[node] != 0) continue;
    renamed[node] = builder.add_node(is_terminal(node), instance_.layer[node]);
  }
  std::vector<int> path;
  std::vector<int> groups;
  Marks on_path(graph.node_count());
  for (const int first : graph.arcs()) {
    if (!alive(first) || bypassed_[tail_of(first)] != 0) continue;
    path.clear();
    groups.clear();
    on_path.clear();
    Cost cost = 0;
    for (int arc = first; arc >= 0 && on_path.add(graph.head(arc)); arc = continuation(arc)) {
      path.push_back(arc);
      cost += instance_.cost[arc];
      for (const int group : instance_.groups_of(arc)) groups.push_back(group);
      if (bypassed_[graph.head(arc)] != 0) continue;
      builder.add_arc(renamed[tail_of(first)], renamed[graph.head(arc)], cost, path, groups);
      break;
    }
  }
  Reduction result(std::move(builder).build());
  for (const int arc : fixed_) result.offset += instance_.cost[arc];
  result.fixed = std::move(fixed_);
  return result;
}

}  // namespace tiernet::steiner
