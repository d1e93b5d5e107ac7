#include "steiner/reduce/directed_tests.hpp"

#include <algorithm>

#include "graph/dominators.hpp"
#include "graph/marks.hpp"
#include "graph/strong_components.hpp"

namespace tiernet::steiner {
namespace {

constexpr int kArcsPerChange = 100;
constexpr int kArcsPerChangeToGoOn = 20;

void remove_dead_ends(const Instance& instance, Rewrite& rewrite) {
  const Digraph& graph = instance.graph;
  std::vector<char> useful(graph.node_count(), 0);
  std::vector<int> stack = instance.terminals;
  for (const int node : stack) useful[node] = 1;
  while (!stack.empty()) {
    const int node = stack.back();
    stack.pop_back();
    for (const int arc : graph.in(node)) {
      if (rewrite.alive(arc) && std::exchange(useful[graph.tail(arc)], 1) == 0)
        stack.push_back(graph.tail(arc));
    }
  }
  for (const int arc : graph.arcs()) {
    if (useful[graph.head(arc)] == 0) rewrite.remove(arc);
  }
}

void remove_parallel_arcs(const Instance& instance, Rewrite& rewrite) {
  const Digraph& graph = instance.graph;
  const auto replaces = [&](int arc, int other) {
    const auto own = instance.groups_of(arc);
    const auto others = instance.groups_of(other);
    return instance.cost[arc] <= instance.cost[other] &&
           std::includes(others.begin(), others.end(), own.begin(), own.end());
  };
  std::vector<int> cheapest_from(graph.node_count(), -1);
  for (const int arc : graph.arcs()) {
    if (!rewrite.alive(arc)) continue;
    int& rival = cheapest_from[graph.tail(arc)];
    if (rival < 0 || graph.head(rival) != graph.head(arc)) {
      rival = arc;
    } else if (replaces(rival, arc)) {
      rewrite.remove(arc);
    } else if (instance.cost[arc] <= instance.cost[rival]) {
      if (replaces(arc, rival)) rewrite.remove(rival);
      rival = arc;
    }
  }
}

// The live arcs among `arcs`: how many, and the first two.
struct LiveArcs {
  int count = 0;
  int first = -1;
  int second = -1;

  template <class Arcs>
  LiveArcs(const Arcs& arcs, const Rewrite& rewrite) {
    for (const int arc : arcs) {
      if (!rewrite.alive(arc)) continue;
      if (count < 2) (count == 0 ? first : second) = arc;
      ++count;
    }
  }
};

}  // namespace

void test_dominators(const Instance& instance, Rewrite& rewrite) {
  const Digraph& graph = instance.graph;
  const Dominators dominators(graph, kRoot);
  for (const int arc : graph.arcs()) {
    if (!dominators.reachable(graph.tail(arc)) || dominators.dominates(graph.head(arc), graph.tail(arc))) {
      rewrite.remove(arc);
    }
  }
  for (const int terminal : instance.terminals) {
    for (int node = dominators.parent(terminal); node >= 0 && !rewrite.is_terminal(node);
         node = dominators.parent(node)) {
      rewrite.make_terminal(node);
    }
  }
  remove_dead_ends(instance, rewrite);
}

void test_exits(const Instance& instance, Rewrite& rewrite) {
  const Digraph& graph = instance.graph;
  const std::vector<int> component = strong_components(graph, [&](int arc) { return rewrite.alive(arc); });
  for (const int arc : graph.arcs()) {
    const int tail = graph.tail(arc);
    if (rewrite.alive(arc) && tail != kRoot && rewrite.is_terminal(tail) &&
        component[tail] != component[graph.head(arc)]) {
      rewrite.start_at_root(arc);
    }
  }
}

void test_alternatives(const Instance& instance, Rewrite& rewrite) {
  const Digraph& graph = instance.graph;
  remove_parallel_arcs(instance, rewrite);
  std::vector<Cost> cost = instance.cost;
  Cost dearest = 0;
  for (const int arc : graph.arcs()) {
    dearest = std::max(dearest, cost[arc]);
    if (!rewrite.alive(arc) || instance.is_grouped(arc)) cost[arc] = kInfiniteCost;
  }
  const ShortestPaths paths = shortest_paths(graph, cost, {&kRoot, 1}, Direction::from_sources, dearest);
  for (const int arc : graph.arcs()) {
    const int head = graph.head(arc);
    if (instance.cost[arc] >= paths.distance[head] && arc != paths.arc[head]) rewrite.remove(arc);
  }
}

void test_single_entries(const Instance& instance, Rewrite& rewrite) {
  const Digraph& graph = instance.graph;
  // Single entries that close a cycle are cut off from the root. Merging them would hide that.
  UnionFind merged(graph.node_count());
  for (int node = kRoot + 1; node < graph.node_count(); ++node) {
    const LiveArcs entries(graph.in(node), rewrite);
    if (entries.count != 1) continue;
    const int arc = entries.first;
    const bool wanted = rewrite.is_terminal(node) || (instance.cost[arc] == 0 && !instance.is_grouped(arc));
    if (wanted && merged.unite(node, graph.tail(arc))) rewrite.fix(arc);
  }
}

void test_passages(const Instance& instance, Rewrite& rewrite) {
  const Digraph& graph = instance.graph;
  // Where several arcs share their way out, its origins are copied. Bypassing no two such nodes in one
  // stretch keeps that from growing with the square of its length.
  std::vector<char> junction(graph.node_count(), 0);
  std::vector<char> passage(graph.node_count(), 0);
  for (const int node : graph.nodes()) {
    if (rewrite.is_terminal(node)) continue;
    const LiveArcs exits(graph.out(node), rewrite);
    if (exits.count == 0 || exits.count > 2) continue;
    int entries = 0;
    bool branches = false;
    for (const int arc : graph.in(node)) {
      if (!rewrite.alive(arc)) continue;
      const int ways = static_cast<int>(graph.head(exits.first) != graph.tail(arc)) +
                       static_cast<int>(exits.count == 2 && graph.head(exits.second) != graph.tail(arc));
      entries += ways;
      branches = branches || ways == 2;
    }
    if (!branches) (entries > exits.count ? junction : passage)[node] = 1;
  }
  for (const int node : graph.nodes()) {
    if (junction[node] != 0) {
      const auto exits = graph.out(node);
      if (std::any_of(exits.begin(), exits.end(),
                      [&](int arc) { return rewrite.alive(arc) && passage[graph.head(arc)] != 0; })) {
        continue;
      }
      bool follows_junction = false;
      for (const int arc : graph.in(node)) {
        follows_junction |=
            rewrite.alive(arc) && junction[graph.tail(arc)] != 0 && passage[graph.tail(arc)] != 0;
      }
      if (follows_junction) continue;
      passage[node] = 1;
    }
    if (passage[node] != 0) rewrite.bypass(node);
  }
}

void reduce_directed(Reduction& reduction, const Stop& stop) {
  const auto apply = [&](auto... tests) {
    Rewrite rewrite(reduction.instance);
    (tests(reduction.instance, rewrite), ...);
    const int changes = stop.requested() ? 0 : rewrite.changes();
    // Building a huge instance anew takes a second.
    const int arcs = reduction.instance.graph.arc_count();
    if (changes <= (arcs < kHugeArcCount ? 0 : arcs / kArcsPerChange)) return 0;
    reduction.then(rewrite.finish());
    return changes;
  };
  while (!stop.requested()) {
    int changes = apply(test_dominators, test_exits);
    if (stop.requested()) return;
    changes += apply(test_alternatives, test_single_entries);
    if (stop.requested()) return;
    changes += apply(test_passages);
    if (changes * kArcsPerChangeToGoOn <= reduction.instance.graph.arc_count()) return;
  }
}

}  // namespace tiernet::steiner
