#include "hubs/distances.hpp"

#include <cmath>

#include "graph/undirected.hpp"

namespace tiernet::hubs {
namespace {

// Dijkstra's algorithm beats Floyd's where each node has fewer links than this share of the nodes.
constexpr double kSparseShare = 0.05;

}  // namespace

Table shortest_distances(Table length, Pace& pace) {
  const long size = length.size();
  const long arc_count =
      std::count_if(length[0], length[0] + size * size, [](double value) { return std::isfinite(value); });
  if (arc_count > kSparseShare * size * size) {
    for (int node = 0; node < size; ++node) length[node][node] = 0;
    for (int via = 0; via < size && pace.spend(size * size / 2); ++via) shorten_through(length, via);
    return length;
  }
  std::vector<UndirectedGraph::Ends> links;
  std::vector<double> weights;
  for (int node = 0; node < size; ++node) {
    for (int other = 0; other < node; ++other) {
      if (!std::isfinite(length[node][other])) continue;
      links.push_back({node, other});
      weights.push_back(length[node][other]);
    }
  }
  const UndirectedGraph graph(length.size(), links);
  PathTree tree(graph);
  for (int node = 0; node < size && pace.spend(50 * size + 4 * arc_count); ++node) {
    tree.grow(node, weights);
    for (int other = 0; other < size; ++other) length[node][other] = tree.distance(other);
  }
  return length;
}

}  // namespace tiernet::hubs
