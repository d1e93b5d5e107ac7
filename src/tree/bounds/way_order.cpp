#include "tree/bounds/way_order.hpp"

#include <algorithm>
#include <tuple>

#include "graph/strong_components.hpp"

namespace tiernet::tree {
namespace {

// By component: its place in an order in which no arc leads back.
std::vector<int> rank_components(const Digraph& graph, const std::vector<int>& component) {
  const Lists members = Lists::by_key(component, graph.node_count());
  std::vector<int> waiting(graph.node_count(), 0);
  for (const int arc : graph.arcs())
    waiting[component[graph.head(arc)]] +=
        static_cast<int>(component[graph.head(arc)] != component[graph.tail(arc)]);
  std::vector<int> ready;
  for (const int label : graph.nodes()) {
    if (waiting[label] == 0) ready.push_back(label);
  }
  std::vector<int> rank(graph.node_count(), 0);
  for (int next = 0; next < std::ssize(ready); ++next) {
    const int label = ready[next];
    rank[label] = next;
    for (const int node : members[label]) {
      for (const int arc : graph.out(node)) {
        const int other = component[graph.head(arc)];
        if (other != label && --waiting[other] == 0) ready.push_back(other);
      }
    }
  }
  return rank;
}

// By node: its place in a breadth-first search of its component, from the node that lies nearest to the
// family.
std::vector<int> rank_outwards(const Digraph& graph, const std::vector<int>& component) {
  std::vector<int> rank(graph.node_count(), -1);
  std::vector<int> queue;
  for (const int middle : graph.nodes()) {
    if (rank[middle] >= 0) continue;
    rank[middle] = static_cast<int>(queue.size());
    queue.push_back(middle);
    for (std::size_t next = queue.size() - 1; next < queue.size(); ++next) {
      for (const int arc : graph.in(queue[next])) {
        const int tail = graph.tail(arc);
        if (rank[tail] >= 0 || component[tail] != component[middle]) continue;
        rank[tail] = static_cast<int>(queue.size());
        queue.push_back(tail);
      }
    }
  }
  return rank;
}

}  // namespace

void order_ways(Family& family) {
  std::vector<Family::Way>& ways = family.ways;
  std::ranges::stable_sort(ways, {}, &Family::Way::head);
  std::vector<int> tails;
  std::vector<int> heads;
  for (const Family::Way& way : ways) {
    tails.push_back(way.tail);
    heads.push_back(way.head);
  }
  const Digraph graph(static_cast<int>(family.states.size()), std::move(tails), std::move(heads));
  const std::vector<int> component = strong_components(graph, [](int) { return true; });
  const std::vector<int> turn = rank_components(graph, component);
  const std::vector<int> rank = rank_outwards(graph, component);
  enum Course : char { kEntering, kInwards, kOutwards };
  const auto course = [&](const Family::Way& way) {
    return component[way.tail] != component[way.head] ? kEntering
           : rank[way.tail] > rank[way.head]          ? kInwards
                                                      : kOutwards;
  };
  std::ranges::stable_sort(ways, {}, [&](const Family::Way& way) {
    return std::tuple(turn[component[way.head]], course(way),
                      course(way) == kInwards ? -rank[way.tail] : rank[way.tail]);
  });
  for (int index = 0; index < std::ssize(ways); ++index) {
    if (course(ways[index]) == kEntering) continue;
    if (index == 0 || course(ways[index - 1]) == kEntering ||
        component[ways[index - 1].head] != component[ways[index].head])
      family.loops.push_back({index, index, index});
    family.loops.back().last = index + 1;
    if (course(ways[index]) == kInwards) family.loops.back().turn = index + 1;
  }
}

}  // namespace tiernet::tree
