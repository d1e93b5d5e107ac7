#include <fmt/format.h>

#include <algorithm>

#include "generate/generate.hpp"
#include "generate/parts.hpp"
#include "graph/union_find.hpp"

namespace tiernet {
namespace {

using namespace generation;

constexpr double kBlockMetres = 80;
constexpr int kBlocksBetweenMainRoads = 8;
constexpr double kLoopChance = 0.3;  // Gives about 1.35 edges per node, as real streets have.
constexpr double kTopCostPerMetre = 40;
constexpr double kLevelRatio = 0.55;
constexpr double kFacilityInMetres = 60;  // A facility costs as much as this length of the level above.
constexpr double kPromotionChance = 0.2;

std::vector<Point> crossings(int count, int side, Random& random) {
  // Blocks differ in size, and rows and columns drift sideways, so that streets bend.
  std::vector<Point> lines(side);
  std::vector<Point> drift(side);
  for (int i = 1; i < side; ++i) {
    lines[i] = {lines[i - 1].x + random.uniform(0.7, 1.3), lines[i - 1].y + random.uniform(0.7, 1.3)};
    drift[i] = {drift[i - 1].x + random.uniform(-0.25, 0.25), drift[i - 1].y + random.uniform(-0.25, 0.25)};
  }
  std::vector<Point> points(count);
  for (int i = 0; i < count; ++i) {
    const int row = i / side;
    const int column = i % side;
    points[i] = {to_tenths(kBlockMetres * (lines[column].x + drift[row].x + random.uniform(-0.15, 0.15))),
                 to_tenths(kBlockMetres * (lines[row].y + drift[column].y + random.uniform(-0.15, 0.15)))};
  }
  return points;
}

// Main roads run through; side streets connect everything and close some loops.
std::vector<Ends> street_plan(int count, int side, Random& random) {
  std::vector<Ends> streets;
  std::vector<Ends> side_streets;
  const auto kind = [&](int line) -> auto& {
    return (line - side / 2) % kBlocksBetweenMainRoads == 0 ? streets : side_streets;
  };
  for (int i = 0; i < count; ++i) {
    if (i % side + 1 < side && i + 1 < count) kind(i / side).emplace_back(i, i + 1);
    if (i + side < count) kind(i % side).emplace_back(i, i + side);
  }
  UnionFind parts(count);
  for (const auto& [from, to] : streets) parts.unite(to, from);
  random.shuffle(side_streets);
  for (const Ends& ends : side_streets) {
    if (parts.unite(ends.second, ends.first) || random.chance(kLoopChance)) streets.push_back(ends);
  }
  std::ranges::sort(streets);
  return streets;
}

}  // namespace

TreeSpec generate(const StreetsRecipe& recipe) {
  require_range("nodes", recipe.nodes, 2, kMostNodes);
  require_range("levels", recipe.levels, 1, kMostLevels);
  const int customers = recipe.customers.value_or(std::max(1, recipe.nodes / 5));
  require_range("customers", customers, 0, recipe.nodes);
  Random random(recipe.seed);
  const int side = static_cast<int>(std::ceil(std::sqrt(recipe.nodes)));
  const std::vector<Point> points = crossings(recipe.nodes, side, random);

  TreeSpec spec;
  spec.name = fmt::format("streets, seed {}", recipe.seed);
  spec.levels = numbered_levels(recipe.levels);
  if (recipe.levels == 2) spec.levels = {"feeder", "distribution"};
  if (recipe.levels == 3) spec.levels = {"trunk", "feeder", "distribution"};
  spec.nodes = numbered_nodes(points);
  spec.roots = {std::min(recipe.nodes - 1, side / 2 * side + side / 2)};

  std::vector<double> per_metre = {kTopCostPerMetre};
  for (int level = 1; level < recipe.levels; ++level) {
    spec.facility_cost.push_back(std::ceil(kFacilityInMetres * per_metre.back()));
    per_metre.push_back(per_metre.back() * kLevelRatio);
  }
  for (const Ends& ends : street_plan(recipe.nodes, side, random)) {
    const double length = to_tenths(distance(points[ends.first], points[ends.second]));
    const double ground = random.uniform(0.8, 1.25);
    std::vector<double> cost = per_metre;
    for (double& amount : cost) amount *= length * ground;
    add_edge(spec, ends, std::move(cost)).length = length;
  }
  const std::vector<int> order = shuffled_indices(recipe.nodes, random);
  for (int i = 0; i < customers; ++i) {
    int level = recipe.levels - 1;
    while (level > 0 && random.chance(kPromotionChance)) --level;
    spec.nodes[order[i]].level = level;
  }
  return spec;
}

}  // namespace tiernet
