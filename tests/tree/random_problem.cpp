#include "tree/random_problem.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace tiernet::testing {
namespace {

std::vector<int> some_nodes(Random& random, int count) {
  std::vector<int> nodes{random.below(count)};
  while (random.chance(0.25)) nodes.push_back(random.below(count));
  return nodes;
}

}  // namespace

TreeSpec random_spec(Random& random, int most_nodes) {
  TreeSpec spec;
  const int count = random.between(std::max(1, most_nodes / 2), most_nodes);
  const int levels = random.between(1, 3);
  const int dearest = std::array{2, 5, 12, 100}[random.below(4)];
  const int cheapest = random.chance(0.5) ? 0 : dearest / 2;
  const double unit = random.chance(0.15) ? 0.1 : 1;
  const auto sometimes = [&](double how_often, double share) { return random.chance(how_often) ? share : 0; };
  const double forbidden = sometimes(0.3, 0.15);
  const double oneway = sometimes(0.2, 0.4);
  const double prized = sometimes(0.25, 0.5);
  const double priced_facilities = sometimes(0.6, random.chance(0.5) ? 1 : 0.5);
  const double no_facility = priced_facilities * sometimes(0.5, 0.5);
  const double customers = std::array{0.3, 0.5, 1.0}[random.below(3)];
  const bool falling = random.chance(0.7);
  const bool trunk = random.chance(0.25);
  const int highest_customer = trunk && levels > 1 && random.chance(0.7) ? 1 : 0;
  const auto cost = [&] { return unit * random.between(cheapest, dearest); };

  for (int level = 0; level < levels; ++level) spec.levels.push_back("L" + std::to_string(level));
  for (int index = 0; index < count; ++index) {
    TreeNode& node = spec.nodes.emplace_back();
    node.id = std::to_string(index);
    if (random.chance(customers)) node.level = random.between(highest_customer, levels - 1);
    if (node.level && random.chance(prized)) node.prize = 2 * cost();
    for (int step = 0; step + 1 < levels; ++step) {
      const double price = random.chance(priced_facilities) ? cost() : 0;
      node.facility_cost.push_back(random.chance(no_facility) ? kNotAllowed : price);
    }
  }
  const int edges = random.between(count, 2 * count + 1);
  for (int index = 1; index < edges; ++index) {
    TreeEdge& edge = spec.edges.emplace_back();
    edge.from = random.below(std::min(index, count));
    edge.to = index < count ? index : random.below(count);
    edge.oneway = random.chance(oneway);
    for (int level = 0; level < levels; ++level) {
      edge.cost.push_back(random.chance(forbidden) ? kNotAllowed : cost() * (falling ? levels - level : 1));
    }
    if (falling) std::sort(edge.cost.begin(), edge.cost.end(), std::greater());
  }
  if (trunk) {
    spec.trunk_path = {some_nodes(random, count), some_nodes(random, count)};
  } else {
    spec.roots = some_nodes(random, count);
  }
  spec.strict_tree = random.chance(0.3);
  return spec;
}

void add_limits(TreeSpec& spec, Random& random) {
  const int levels = static_cast<int>(spec.levels.size());
  const bool trenches = random.chance(0.6);
  for (TreeEdge& edge : spec.edges) {
    edge.length = random.between(0, 4);
    edge.trench_cost = trenches ? random.between(0, 12) : 0;
  }
  const bool loads = random.chance(0.6);
  for (TreeNode& node : spec.nodes) node.load = loads ? random.between(0, 6) / 2.0 : 1;
  const auto limits = [&](int count, int low, int high) {
    std::vector<double> result(random.chance(0.7) ? count : 0);
    for (double& limit : result)
      limit = random.chance(0.25) ? kNoLimit : random.chance(0.1) ? 0 : random.between(low, high);
    return result;
  };
  spec.facility_capacity = limits(levels - 1, 1, 4);
  spec.reach = limits(levels, 1, 8);
}

}  // namespace tiernet::testing
