#pragma once

#include <vector>

#include "graph/digraph.hpp"

namespace tiernet {

/// Node d dominates v if every path from the root to v passes d. Computed by Semi-NCA (Georgiadis 2005).
class Dominators {
 public:
  Dominators(const Digraph& graph, int root);

  bool reachable(int node) const { return first_[node] >= 0; }
  /// The nearest dominator other than the node itself; -1 for the root and for unreachable nodes.
  int parent(int node) const { return parent_[node]; }
  /// Both must be reachable. A node dominates itself.
  bool dominates(int above, int below) const {
    return first_[above] <= first_[below] && first_[below] < first_[above] + size_[above];
  }

 private:
  std::vector<int> parent_;
  std::vector<int> first_;  // Preorder position in the dominator tree.
  std::vector<int> size_;
};

}  // namespace tiernet
