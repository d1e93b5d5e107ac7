#include "steiner/primal/construction.hpp"

#include <algorithm>
#include <utility>

#include "steiner/primal/forest.hpp"

namespace tiernet::steiner {
namespace {

// One run of Dijkstra's algorithm serves all terminals: each new path re-enters the heap at distance 0.
class Construction {
 public:
  Construction(const Instance& instance, std::span<const Cost> guide)
      : instance_(instance),
        graph_(instance.graph),
        guide_(guide),
        forest_(instance, guide),
        distance_(graph_.node_count(), kInfiniteCost),
        arc_(graph_.node_count(), -1),
        is_held_back_(graph_.node_count(), 0) {
    distance_[kRoot] = 0;
    heap_.push(0, kRoot);
  }

  // Joins the terminals of the layers up to `layer`.
  bool join_down_to(int layer, const Stop& stop) {
    const auto is_due = [&](int node) {
      return instance_.is_terminal(node) && instance_.layer[node] <= layer && !forest_.holds(node);
    };
    missing_ = 0;
    layer_ = layer;
    for (const int terminal : instance_.terminals) {
      if (!is_due(terminal)) continue;
      ++missing_;
      if (distance_[terminal] < kInfiniteCost) heap_.push(distance_[terminal], terminal);
    }
    if (missing_ == 0) return true;
    for (const int node : std::exchange(held_back_, {})) {
      is_held_back_[node] = 0;
      heap_.push(distance_[node], node);
    }
    for (long steps = 1; missing_ > 0; ++steps) {
      if (heap_.empty() || (steps % 16384 == 0 && stop.requested())) return false;
      const auto [distance, node] = heap_.pop();
      if (distance > distance_[node]) continue;
      if (is_due(node)) {
        if (!join(node)) return false;
        continue;
      }
      for (const int arc : graph_.out(node)) {
        const int head = graph_.head(arc);
        if (instance_.layer[head] > layer) {
          if (std::exchange(is_held_back_[node], 1) == 0) held_back_.push_back(node);
          continue;
        }
        if (distance + guide_[arc] >= distance_[head]) continue;
        distance_[head] = distance + guide_[arc];
        arc_[head] = arc;
        heap_.push(distance_[head], head);
      }
    }
    return true;
  }

  Solution solution() const { return forest_.solution(); }

 private:
  bool join(int terminal) {
    for (int node = terminal; node != kRoot && forest_.parent_arc(node) < 0; node = graph_.tail(arc_[node])) {
      forest_.set_parent(node, arc_[node]);
    }
    if (forest_.breaks_group()) {
      forest_.undo(0);
      if (!forest_.attach(terminal, kInfiniteCost)) return false;
    }
    // The path's nodes are the only ones that have changed.
    int node = terminal;
    for (std::size_t left = forest_.checkpoint(); left > 0; --left) {
      if (instance_.is_terminal(node) && instance_.layer[node] <= layer_) --missing_;
      distance_[node] = 0;
      heap_.push(0, node);
      node = graph_.tail(forest_.parent_arc(node));
    }
    forest_.commit();
    return true;
  }

  const Instance& instance_;
  const Digraph& graph_;
  std::span<const Cost> guide_;
  Forest forest_;
  std::vector<Cost> distance_;
  std::vector<int> arc_;
  std::vector<int> held_back_;  // Nodes with arcs to layers whose turn has not come.
  std::vector<char> is_held_back_;
  Heap<Cost> heap_;
  int missing_ = 0;
  int layer_ = 0;
};

}  // namespace

Solution construct(const Instance& instance, std::span<const Cost> guide, Order order, const Stop& stop) {
  Construction construction(instance, guide);
  const int last = *std::max_element(instance.layer.begin(), instance.layer.end());
  for (int layer = order == Order::top_layer_first ? 0 : last; layer <= last; ++layer) {
    if (!construction.join_down_to(layer, stop)) return {};
  }
  return construction.solution();
}

}  // namespace tiernet::steiner
