#pragma once

#include <vector>

#include "graph/undirected.hpp"

namespace tiernet::geo {

/// A depth-first tree of the usable edges, with those that lie on no cycle.
struct Bridges {
  Bridges(const UndirectedGraph& graph, int root, const std::vector<bool>& is_usable);

  std::vector<bool> is_bridge;  ///< By edge.
  std::vector<int> order;       ///< The nodes that are reached, each after its parent.
  std::vector<int> edge_in;     ///< By node; -1 for the root and for a node that is not reached.
};

}  // namespace tiernet::geo
