#pragma once

#include <vector>

#include "graph/union_find.hpp"
#include "steiner/reduce/reduction.hpp"

namespace tiernet::steiner {

/// An instance seen as undirected layers that are joined by arcs, in a form that reductions can change.
///
/// A layer is undirected if every arc within it has an opposite of equal cost and none is in a group. A
/// subtree within such a layer can be turned round for free, which is what the classical Steiner tree tests
/// need. The arcs of all other layers stay as they are.
class LayerGraph {
 public:
  struct Edge {
    int from;
    int to;
    Cost cost;
    int history;
    bool alive;
    int other(int node) const { return from ^ to ^ node; }
  };
  /// An edge as one of its ends sees it.
  struct Half {
    int node;
    int edge;
    Cost cost;
  };

  explicit LayerGraph(const Instance& instance);

  int node_count() const { return static_cast<int>(around_.size()); }
  int edge_count() const { return static_cast<int>(edges_.size()); }
  int live_edge_count() const { return live_edges_; }
  const Edge& edge(int index) const { return edges_[index]; }
  /// Live edges only, and one to each neighbour.
  const std::vector<Half>& around(int node) const { return around_[node]; }
  int degree(int node) const { return static_cast<int>(around_[node].size()); }
  bool is_terminal(int node) const { return terminal_[node] != 0; }
  /// Neither a terminal nor the end of an arc: only its edges matter.
  bool is_plain(int node) const { return terminal_[node] == 0 && has_arcs_[node] == 0; }
  bool is_in_root_layer(int node) const { return instance_.layer[node] == instance_.layer[kRoot]; }
  /// The node that this one has been merged into.
  int current(int node) { return merged_.find(node); }

  /// A node that every solution holds, or can supply from higher layers at a known extra cost.
  struct Source {
    int node;
    Cost access;
    bool fed;  ///< It can be supplied at that cost whether or not the solution holds it.
  };
  std::vector<Source> sources();

  void remove(int edge);
  /// Adds the path of two edges that meet at `middle` as one edge, unless a parallel one is no dearer.
  void add_shortcut(int first, int second, int middle);
  /// Puts the edge into the solution and merges its ends into one terminal. Root layer only.
  void contract(int edge);

  Reduction finish();

 private:
  void add_edge(int from, int to, Cost cost, int history);
  bool make_room(int from, int to, Cost cost);
  void flatten(int history, std::vector<int>& arcs) const;

  const Instance& instance_;
  std::vector<Edge> edges_;
  std::vector<std::vector<Half>> around_;
  std::vector<int> arcs_;  // Those that are not part of an edge, in the order of their heads.
  std::vector<char> terminal_;
  std::vector<char> has_arcs_;
  // A history is an arc of the instance, or, counted on from the arcs, a pair of histories.
  std::vector<std::pair<int, int>> pairs_;
  UnionFind merged_;
  std::vector<int> fixed_;
  Cost offset_ = 0;
  int live_edges_ = 0;
};

}  // namespace tiernet::steiner
