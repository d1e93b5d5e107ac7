#include "hubs/distances.hpp"

#include <cmath>

#include "graph/heap.hpp"

namespace tiernet::hubs {
namespace {

using Arcs = std::vector<std::vector<std::pair<int, double>>>;

// Dijkstra's algorithm beats Floyd's where each node has fewer links than this share of the nodes.
constexpr double kSparseShare = 0.05;

void measure_from(int source, const Arcs& arcs, double* distance) {
  std::fill_n(distance, arcs.size(), std::numeric_limits<double>::infinity());
  Heap<double> heap;
  heap.push(distance[source] = 0, source);
  while (!heap.empty()) {
    const auto [reached, node] = heap.pop();
    if (reached > distance[node]) continue;
    for (const auto& [other, length] : arcs[node]) {
      if (reached + length < distance[other]) heap.push(distance[other] = reached + length, other);
    }
  }
}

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
  Arcs arcs(size);
  for (int node = 0; node < size; ++node) {
    for (int other = 0; other < size; ++other) {
      if (std::isfinite(length[node][other])) arcs[node].emplace_back(other, length[node][other]);
    }
  }
  for (int node = 0; node < size && pace.spend(50 * size + 4 * arc_count); ++node)
    measure_from(node, arcs, length[node]);
  return length;
}

}  // namespace tiernet::hubs
