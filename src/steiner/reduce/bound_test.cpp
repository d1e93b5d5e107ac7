#include "steiner/reduce/bound_test.hpp"

#include <algorithm>

#include "core/parallel.hpp"

namespace tiernet::steiner {
namespace {

// The cheapest way on from a node, and the cheapest by way of any other neighbour.
struct TwoWays {
  Cost best = kInfiniteCost;
  Cost other = kInfiniteCost;
  int neighbour = -1;

  void offer(Cost cost, int via) {
    if (cost < best) {
      if (via != neighbour) other = best;
      best = cost;
      neighbour = via;
    } else if (via != neighbour) {
      other = std::min(other, cost);
    }
  }
  Cost avoiding(int node) const { return node == neighbour ? other : best; }
};

}  // namespace

std::vector<Cost> arc_bounds(const Instance& instance, const DualBound& dual, Cost limit) {
  const Digraph& graph = instance.graph;
  const std::vector<Cost>& reduced = dual.reduced_cost;
  const Cost room = std::min(limit - dual.bound, kInfiniteCost - 1);
  std::vector<Cost> before;
  std::vector<Cost> after;
  side_by_side(
      {[&] {
         before = shortest_paths(graph, reduced, {&kRoot, 1}, Direction::from_sources, room).distance;
       },
       [&] {
         after = shortest_paths(graph, reduced, instance.terminals, Direction::to_sources, room).distance;
       }});
  // A path never turns straight back, so each end of an arc must avoid the other.
  std::vector<TwoWays> entry(graph.node_count());
  std::vector<TwoWays> exit(graph.node_count());
  for (const int arc : graph.arcs()) {
    entry[graph.head(arc)].offer(before[graph.tail(arc)] + reduced[arc], graph.tail(arc));
    exit[graph.tail(arc)].offer(after[graph.head(arc)] + reduced[arc], graph.head(arc));
  }
  std::vector<Cost> bounds(graph.arc_count(), kInfiniteCost);
  for (const int arc : graph.arcs()) {
    const int tail = graph.tail(arc);
    const int head = graph.head(arc);
    const Cost up = tail == kRoot ? 0 : entry[tail].avoiding(head);
    const Cost down = instance.is_terminal(head) ? 0 : exit[head].avoiding(tail);
    if (head != kRoot && up <= room && down <= room && up + reduced[arc] + down <= room) {
      bounds[arc] = dual.bound + up + reduced[arc] + down;
    }
  }
  return bounds;
}

}  // namespace tiernet::steiner
