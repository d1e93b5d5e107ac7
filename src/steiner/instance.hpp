// The Steiner arborescence problem with packing rules, to which every tree problem without limits reduces:
// the cheapest set of arcs that holds a path from the root to each terminal and at most one arc of each
// group.
//
// Costs are 0 or more, so some optimum is an arborescence whose leaves are all terminals. Bounds and cuts
// in this folder hold for those.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/digraph.hpp"
#include "graph/lists.hpp"
#include "graph/shortest_paths.hpp"

namespace tiernet::steiner {

inline constexpr int kRoot = 0;
/// From this size on, each pass over an instance must earn its time.
inline constexpr int kHugeArcCount = 500'000;

struct Instance {
  Digraph graph;
  std::vector<Cost> cost;
  std::vector<char> terminal;  ///< By node; the root is one.
  std::vector<int> terminals;  ///< Without the root.
  /// By node. No arc leads to a smaller layer, and the root's is the smallest.
  std::vector<std::uint8_t> layer;
  Lists groups;       ///< The arcs of each group.
  Lists memberships;  ///< The groups of each arc, if there are any.

  bool is_terminal(int node) const { return terminal[node] != 0; }
  bool has_groups() const { return groups.size() > 0; }
  /// Sorted.
  std::span<const int> groups_of(int arc) const {
    return has_groups() ? memberships[arc] : std::span<const int>();
  }
  bool is_grouped(int arc) const { return !groups_of(arc).empty(); }
};

/// Of one graph algorithm. Work grows with the time spent, but is the same on every run.
inline long pass_work(const Instance& instance) {
  return 60L * instance.graph.arc_count();
}

/// The median of the costs that are not 0, and how many those are.
struct MedianCost {
  explicit MedianCost(std::vector<Cost> costs);

  Cost cost = 0;
  long count = 0;
};

struct Solution {
  Cost cost = kInfiniteCost;  ///< kInfiniteCost if there is none.
  std::vector<int> arcs;

  bool exists() const { return cost < kInfiniteCost; }
};

/// An arborescence within `arcs`, with terminals for leaves; none if they miss a terminal, or if the one
/// that is found breaks a group.
Solution extract_solution(const Instance& instance, std::span<const int> arcs);

/// An instance, and what each of its arcs stands for in whatever it was made from.
struct DerivedInstance {
  Instance instance;
  Lists origins;
};

/// Takes nodes and arcs in any order. The first node is the root.
class InstanceBuilder {
 public:
  int add_node(bool terminal, int layer);
  void make_terminal(int node) { terminal_[node] = 1; }
  /// Groups are named by any numbers from 0; those with one head are dropped. So is an arc that is a loop,
  /// or that names a group twice and so could never be used.
  void add_arc(int tail, int head, Cost cost, std::span<const int> origins, std::span<const int> groups = {});
  DerivedInstance build() &&;

 private:
  std::vector<char> terminal_;
  std::vector<std::uint8_t> layer_;
  std::vector<int> tail_;
  std::vector<int> head_;
  std::vector<Cost> cost_;
  Lists origins_;
  Lists groups_;
  std::vector<int> sorted_groups_;
  int group_bound_ = 0;
};

}  // namespace tiernet::steiner
