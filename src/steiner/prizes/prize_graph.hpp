// The prize-collecting Steiner tree problem: the tree whose edges, with the prizes of the nodes that it
// misses, cost the least.
#pragma once

#include <vector>

#include "graph/shortest_paths.hpp"
#include "graph/undirected.hpp"

namespace tiernet::steiner {

struct PrizeGraph {
  UndirectedGraph graph;
  std::vector<Cost> cost;   ///< By edge; kInfiniteCost if it cannot be used.
  std::vector<Cost> prize;  ///< By node; kInfiniteCost if the tree must have it.
};

struct PrizeTree {
  Cost cost = kInfiniteCost;
  std::vector<int> roots{};
  std::vector<int> arcs{};  ///< As the graph numbers them, away from the roots.
};

}  // namespace tiernet::steiner
