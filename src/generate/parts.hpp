// What the generators share.
#pragma once

#include <cmath>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "core/random.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::generation {

inline constexpr int kMostNodes = 5'000'000;
inline constexpr int kMostLevels = 64;
inline constexpr double kSquareSide = 1000;

using Ends = std::pair<int, int>;

struct Point {
  double x = 0;
  double y = 0;
};

inline double distance(Point a, Point b) {
  // Unlike hypot, sqrt gives the same bits everywhere.
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

inline double to_tenths(double value) {
  return std::round(value * 10) / 10;
}

void require_range(std::string_view what, std::int64_t value, std::int64_t low, std::int64_t high);

/// "1" to `count`.
std::vector<TreeNode> numbered_nodes(int count);
std::vector<TreeNode> numbered_nodes(const std::vector<Point>& points);
/// "L1" to "L`count`".
std::vector<std::string> numbered_levels(int count);
std::vector<int> shuffled_indices(int count, Random& random);
std::vector<Point> points_in_square(int count, Random& random);

/// A random spanning tree and further random edges, with no loops or parallels. Without `edges`, there are
/// `per_node` for each node, as far as they fit.
std::vector<Ends> random_connected_graph(int nodes, std::optional<int> edges, double per_node,
                                         Random& random);

/// Rounds the costs to whole numbers of 1 or more.
TreeEdge& add_edge(TreeSpec& spec, Ends ends, std::vector<double> cost);

}  // namespace tiernet::generation
