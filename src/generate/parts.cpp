#include "generate/parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <unordered_set>

namespace tiernet::generation {
namespace {

constexpr std::int64_t kMostEdges = 20'000'000;

}  // namespace

void require_range(std::string_view what, std::int64_t value, std::int64_t low, std::int64_t high) {
  if (value < low || value > high) {
    throw InputError(
        fmt::format("the number of {} is {}, but must be from {} to {}", what, value, low, high));
  }
}

std::vector<TreeNode> numbered_nodes(int count) {
  std::vector<TreeNode> nodes(count);
  for (int i = 0; i < count; ++i) nodes[i].id = std::to_string(i + 1);
  return nodes;
}

std::vector<TreeNode> numbered_nodes(const std::vector<Point>& points) {
  std::vector<TreeNode> nodes = numbered_nodes(static_cast<int>(points.size()));
  for (std::size_t i = 0; i < points.size(); ++i) {
    nodes[i].x = points[i].x;
    nodes[i].y = points[i].y;
  }
  return nodes;
}

std::vector<std::string> numbered_levels(int count) {
  std::vector<std::string> names(count);
  for (int level = 0; level < count; ++level) names[level] = fmt::format("L{}", level + 1);
  return names;
}

std::vector<int> shuffled_indices(int count, Random& random) {
  std::vector<int> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  random.shuffle(indices);
  return indices;
}

std::vector<Point> points_in_square(int count, Random& random) {
  std::vector<Point> points(count);
  for (Point& point : points) {
    point = {to_tenths(random.uniform(0, kSquareSide)), to_tenths(random.uniform(0, kSquareSide))};
  }
  return points;
}

std::vector<Ends> random_connected_graph(int nodes, std::optional<int> edges, double per_node,
                                         Random& random) {
  const std::int64_t most = std::min(kMostEdges, std::int64_t{nodes} * (nodes - 1) / 2);
  const std::int64_t count = edges ? *edges : std::min(most, static_cast<std::int64_t>(per_node * nodes));
  require_range("edges", count, nodes - 1, most);
  std::vector<Ends> graph;
  std::unordered_set<std::int64_t> taken(count);
  const auto join = [&](int a, int b) {
    if (a > b) std::swap(a, b);
    if (a != b && taken.insert(std::int64_t{a} * nodes + b).second) graph.emplace_back(a, b);
  };
  const std::vector<int> order = shuffled_indices(nodes, random);
  for (int i = 1; i < nodes; ++i) join(order[i], order[random.below(i)]);
  while (std::ssize(graph) < count) {
    const int from = random.below(nodes);
    join(from, random.below(nodes));
  }
  std::ranges::sort(graph);
  return graph;
}

TreeEdge& add_edge(TreeSpec& spec, Ends ends, std::vector<double> cost) {
  for (double& amount : cost) amount = std::max(1.0, std::round(amount));
  TreeEdge& edge = spec.edges.emplace_back();
  edge.from = ends.first;
  edge.to = ends.second;
  edge.cost = std::move(cost);
  return edge;
}

}  // namespace tiernet::generation
