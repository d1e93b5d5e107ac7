#include <fmt/format.h>

#include <algorithm>

#include "generate/generate.hpp"
#include "generate/parts.hpp"
#include "graph/union_find.hpp"

namespace tiernet {
namespace {

using namespace generation;

constexpr int kNeighbours = 6;
constexpr int kFreeEnds = 5;
constexpr double kTypicalCost = 8000;

// Finds near points through a grid of about one point per cell.
class PointGrid {
 public:
  explicit PointGrid(const std::vector<Point>& points)
      : points_(points),
        side_(static_cast<int>(std::sqrt(points.size()))),
        width_(kSquareSide / side_),
        cells_(side_ * side_) {
    for (int i = 0; i < std::ssize(points); ++i)
      cells_[cell(points[i].y) * side_ + cell(points[i].x)].push_back(i);
  }

  // The nearest `count` points that `wanted` accepts, or all of them if there are fewer.
  template <class Wanted>
  std::vector<int> nearest(Point centre, int count, const Wanted& wanted) const {
    for (double radius = 2 * width_;; radius *= 2) {
      std::vector<std::pair<double, int>> found;
      for (int row = cell(centre.y - radius); row <= cell(centre.y + radius); ++row) {
        for (int column = cell(centre.x - radius); column <= cell(centre.x + radius); ++column) {
          for (const int point : cells_[row * side_ + column]) {
            const double away = distance(centre, points_[point]);
            if (away <= radius && wanted(point)) found.emplace_back(away, point);
          }
        }
      }
      if (std::ssize(found) < count && radius < 2 * kSquareSide) continue;
      std::ranges::sort(found);
      std::vector<int> closest(std::min<std::size_t>(count, found.size()));
      for (std::size_t i = 0; i < closest.size(); ++i) closest[i] = found[i].second;
      return closest;
    }
  }

 private:
  int cell(double coordinate) const {
    return std::clamp(static_cast<int>(coordinate / width_), 0, side_ - 1);
  }

  const std::vector<Point>& points_;
  int side_;
  double width_;
  std::vector<std::vector<int>> cells_;
};

std::vector<Ends> neighbour_graph(const std::vector<Point>& points, const PointGrid& grid) {
  const int count = static_cast<int>(points.size());
  std::vector<Ends> graph;
  UnionFind parts(count);
  std::vector<int> sizes(count, 1);
  const auto join = [&](int a, int b) {
    graph.emplace_back(std::min(a, b), std::max(a, b));
    const int moved = parts.find(a);
    if (parts.unite(a, b)) sizes[parts.find(b)] += sizes[moved];
  };
  for (int node = 0; node < count; ++node) {
    for (const int other : grid.nearest(points[node], kNeighbours, [&](int i) { return i != node; }))
      join(node, other);
  }
  // Now and then a cluster's neighbours all lie inside it. At most one part can hold a majority.
  for (int node = 0; node < count; ++node) {
    while (2 * sizes[parts.find(node)] <= count) {
      join(node, grid.nearest(points[node], 1, [&](int i) { return parts.find(i) != parts.find(node); })[0]);
    }
  }
  std::ranges::sort(graph);
  graph.erase(std::unique(graph.begin(), graph.end()), graph.end());
  return graph;
}

}  // namespace

TreeSpec generate(const TrunkPathRecipe& recipe) {
  require_range("nodes", recipe.nodes, 2, kMostNodes);
  Random random(recipe.seed);
  const std::vector<Point> points = points_in_square(recipe.nodes, random);
  const PointGrid grid(points);
  TreeSpec spec;
  spec.name = fmt::format("trunk-path, seed {}", recipe.seed);
  spec.levels = {"primary", "secondary"};
  spec.nodes = numbered_nodes(points);
  for (TreeNode& node : spec.nodes) node.level = 1;

  const double cost_per_unit = kTypicalCost * std::sqrt(recipe.nodes) / kSquareSide;
  for (const Ends& ends : neighbour_graph(points, grid)) {
    const double primary = cost_per_unit * distance(points[ends.first], points[ends.second]);
    add_edge(spec, ends, {primary, primary * (recipe.fixed_ratio ? 0.5 : random.uniform(0.3, 0.8))});
  }
  if (recipe.transshipment) {
    for (TreeNode& node : spec.nodes)
      node.facility_cost = {std::round(kTypicalCost * random.uniform(0.1, 0.5))};
  }

  const int choices = recipe.free_ends ? std::min(kFreeEnds, recipe.nodes / 2) : 1;
  TrunkPath& path = spec.trunk_path.emplace();
  path.from = grid.nearest({0, 0}, choices, [](int) { return true; });
  path.to = grid.nearest({kSquareSide, kSquareSide}, choices,
                         [&](int i) { return std::ranges::count(path.from, i) == 0; });
  return spec;
}

}  // namespace tiernet
