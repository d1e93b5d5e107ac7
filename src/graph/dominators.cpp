#include "graph/dominators.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace tiernet {
namespace {

struct DepthFirstTree {
  std::vector<int> number;  // By node; -1 if unreachable.
  std::vector<int> node;    // By number.
  std::vector<int> parent;  // By number.
};

DepthFirstTree search(const Digraph& graph, int root) {
  DepthFirstTree tree{std::vector<int>(graph.node_count(), -1), {}, {}};
  std::vector<std::pair<int, int>> stack{{root, 0}};
  while (!stack.empty()) {
    const auto [node, parent] = stack.back();
    stack.pop_back();
    if (tree.number[node] >= 0) continue;
    tree.number[node] = static_cast<int>(tree.node.size());
    tree.node.push_back(node);
    tree.parent.push_back(parent);
    for (const int arc : graph.out(node)) {
      if (tree.number[graph.head(arc)] < 0) stack.emplace_back(graph.head(arc), tree.number[node]);
    }
  }
  return tree;
}

std::vector<int> semidominators(const Digraph& graph, const DepthFirstTree& tree) {
  const int count = static_cast<int>(tree.node.size());
  std::vector<int> semi(count);
  std::iota(semi.begin(), semi.end(), 0);
  std::vector<int> least = semi;  // The least semidominator on the compressed path up to `ancestor`.
  std::vector<int> ancestor = tree.parent;
  std::vector<int> path;
  for (int current = count - 1; current > 0; --current) {
    for (const int arc : graph.in(tree.node[current])) {
      const int from = tree.number[graph.tail(arc)];
      if (from < 0) continue;
      if (from > current) {
        for (int step = from; ancestor[step] > current; step = ancestor[step]) path.push_back(step);
        for (; !path.empty(); path.pop_back()) {
          const int step = path.back();
          least[step] = std::min(least[step], least[ancestor[step]]);
          ancestor[step] = ancestor[ancestor[step]];
        }
      }
      semi[current] = std::min(semi[current], least[from]);
    }
    least[current] = semi[current];
  }
  return semi;
}

}  // namespace

Dominators::Dominators(const Digraph& graph, int root)
    : parent_(graph.node_count(), -1), first_(graph.node_count(), -1), size_(graph.node_count(), 1) {
  const DepthFirstTree tree = search(graph, root);
  const std::vector<int> semi = semidominators(graph, tree);
  const int count = static_cast<int>(tree.node.size());
  std::vector<int> above = tree.parent;
  for (int current = 1; current < count; ++current) {
    while (above[current] > semi[current]) above[current] = above[above[current]];
    parent_[tree.node[current]] = tree.node[above[current]];
  }
  for (int current = count - 1; current > 0; --current) {
    size_[parent_[tree.node[current]]] += size_[tree.node[current]];
  }
  std::vector<int> next_free(graph.node_count(), 1);
  first_[root] = 0;
  for (int current = 1; current < count; ++current) {
    const int node = tree.node[current];
    first_[node] = next_free[parent_[node]];
    next_free[parent_[node]] += size_[node];
    next_free[node] = first_[node] + 1;
  }
}

}  // namespace tiernet
