#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/digraph.hpp"

namespace tiernet {

/// Costs are whole numbers inside the solvers, so that sums and ties are exact.
using Cost = std::int64_t;
/// Above every real sum, and small enough that three of them add up without overflow.
inline constexpr Cost kInfiniteCost = Cost{1} << 61;

enum class Direction { from_sources, to_sources };

struct ShortestPaths {
  std::vector<Cost> distance;  ///< kInfiniteCost where there is no path.
  std::vector<int> arc;        ///< The arc that leads one step towards the sources, or -1.
};

/// Dijkstra's algorithm from, or to, the nearest source. Distances above `limit` count as no path.
ShortestPaths shortest_paths(const Digraph& graph, std::span<const Cost> cost, std::span<const int> sources,
                             Direction direction, Cost limit = kInfiniteCost - 1);

}  // namespace tiernet
