#include <fmt/format.h>

#include <algorithm>

#include "generate/generate.hpp"
#include "generate/parts.hpp"

namespace tiernet {
namespace {

using namespace generation;

constexpr double kCostPerUnit = 10;
constexpr double kLeastRatio = 0.5;
constexpr double kMostRatio = 0.9;

double span(Metric metric, Point a, Point b, Random& random) {
  switch (metric) {
    case Metric::euclidean:
      return distance(a, b);
    case Metric::manhattan:
      return std::abs(a.x - b.x) + std::abs(a.y - b.y);
    case Metric::infinity:
      return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y));
    case Metric::random:
      break;
  }
  return random.uniform(1, kSquareSide);
}

void place_customers(const MultiLevelRecipe& recipe, TreeSpec& spec, Random& random) {
  const auto shares_through = [&](std::int64_t levels) {
    return recipe.uneven ? levels * (levels + 1) / 2 : levels;
  };
  const std::vector<int> order = shuffled_indices(recipe.nodes, random);
  int level = 0;
  for (int i = 0; i < recipe.nodes; ++i) {
    while (i * shares_through(recipe.levels) >= recipe.nodes * shares_through(level + 1)) ++level;
    spec.nodes[order[i]].level = level;
  }
  spec.roots = {order[0]};
}

}  // namespace

TreeSpec generate(const MultiLevelRecipe& recipe) {
  require_range("nodes", recipe.nodes, 2, kMostNodes);
  require_range("levels", recipe.levels, 1, kMostLevels);
  Random random(recipe.seed);
  const std::vector<Point> points = points_in_square(recipe.nodes, random);
  TreeSpec spec;
  spec.name = fmt::format("multi-level, seed {}", recipe.seed);
  spec.levels = numbered_levels(recipe.levels);
  spec.nodes = numbered_nodes(points);
  place_customers(recipe, spec, random);

  std::vector<double> ratios(recipe.levels - 1);
  for (const Ends& ends : random_connected_graph(recipe.nodes, recipe.edges, 3.5, random)) {
    if (spec.edges.empty() || !recipe.fixed_ratio) {
      for (double& ratio : ratios) ratio = random.uniform(kLeastRatio, kMostRatio);
    }
    std::vector<double> cost = {kCostPerUnit *
                                span(recipe.metric, points[ends.first], points[ends.second], random)};
    for (const double ratio : ratios) cost.push_back(cost.back() * ratio);
    add_edge(spec, ends, std::move(cost));
  }
  return spec;
}

}  // namespace tiernet
