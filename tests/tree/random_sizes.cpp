#include "tree/random_sizes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "tree/random_problem.hpp"

namespace tiernet::testing {
namespace {

std::vector<LinkType> random_link_types(Random& random, bool drops) {
  const bool by_load = random.chance(0.3);
  const bool orderly = random.chance(0.7);
  std::vector<LinkType> types(random.between(1, 3));
  double capacity = 0;
  double cost = 0;
  for (std::size_t index = 0; index < types.size(); ++index) {
    capacity = (orderly ? capacity : 0) + random.between(2, 8) / 2.0;
    cost = (orderly ? cost : 0) + random.between(0, 6) / 2.0;
    const bool is_unlimited = index + 1 == types.size() && random.chance(0.4);
    const double drop = orderly ? 6.0 / (1 << index) : random.between(0, 5);
    types[index] = {"t" + std::to_string(index), is_unlimited ? kNoLimit : capacity, cost,
                    by_load ? random.between(0, 4) / 4.0 : 0, drops ? drop : 0};
  }
  return types;
}

}  // namespace

TreeSizes random_sizes(int levels, Random& random) {
  TreeSizes sizes;
  const bool drops = random.chance(0.5);
  const bool simultaneity = random.chance(0.4);
  for (int level = 0; level < levels; ++level) {
    sizes.link_types.push_back(random.chance(0.8) ? random_link_types(random, drops)
                                                  : std::vector<LinkType>());
    const double floor = std::array{0.0, 0.07, 0.62, 1.0}[random.below(4)];
    const double exponent = std::array{0.0, 0.3, 0.5, 0.75, 0.99, 1.0}[random.below(6)];
    if (simultaneity) sizes.simultaneity.push_back({floor, exponent});
    if (drops) {
      sizes.drop_exponent.push_back(std::array{0.0, 0.5, 1.0, 1.0, 2.0}[random.below(5)]);
      sizes.max_drop.push_back(random.chance(0.2) ? kNoLimit
                                                  : random.between(0, 25) * (1 + sizes.drop_exponent.back()));
    }
    if (level == 0) continue;
    std::vector<FacilityType>& types = sizes.facility_types.emplace_back(random.between(0, 2));
    for (std::size_t index = 0; index < types.size(); ++index)
      types[index] = {"f" + std::to_string(index), random.chance(0.2) ? kNoLimit : random.between(1, 6),
                      1.0 * random.between(0, 9)};
  }
  return sizes;
}

TreeProblem random_limited_problem(Random& random, int most_nodes) {
  TreeSpec spec = random_spec(random, most_nodes);
  add_limits(spec, random);
  if (random.chance(0.3)) return TreeProblem(std::move(spec));
  if (random.chance(0.5)) spec.reach = spec.facility_capacity = {};
  if (random.chance(0.3)) {
    for (TreeNode& node : spec.nodes) node.load *= random.uniform(0.8, 1.2);
  }
  TreeSizes sizes = random_sizes(static_cast<int>(spec.levels.size()), random);
  return {std::move(spec), std::move(sizes)};
}

TreeProblem random_loose_problem(Random& random, int nodes) {
  TreeSpec spec = random_spec(random, nodes);
  add_limits(spec, random);
  TreeSizes sizes = random_sizes(static_cast<int>(spec.levels.size()), random);
  spec.strict_tree = spec.strict_tree && random.chance(0.3);
  const double prized = random.chance(0.5) ? 1 : 0.1;
  for (TreeNode& node : spec.nodes) {
    if (node.level && random.chance(prized)) node.prize = random.between(10, 400);
  }
  if (prized < 1) {
    for (TreeEdge& edge : spec.edges) {
      edge.oneway = false;
      std::ranges::replace(edge.cost, kNotAllowed, 50);
    }
  }
  const double width = nodes / 4.0;
  for (double& reach : spec.reach) reach = 4 * reach + 8;
  for (double& capacity : spec.facility_capacity) capacity = 3 * capacity + 3;
  for (double& drop : sizes.max_drop) drop = (drop + 5) * width * width;
  for (auto& types : sizes.link_types) {
    for (LinkType& type : types) type.capacity *= width;
  }
  for (auto& types : sizes.facility_types) {
    for (FacilityType& type : types) type.capacity *= 3;
  }
  return {std::move(spec), std::move(sizes)};
}

TreeProblem with_random_money(const TreeProblem& problem, Random& random) {
  TreeSpec spec = problem.spec();
  TreeGoals goals = problem.goals();
  double cost = 0;
  for (const TreeEdge& edge : spec.edges) {
    if (edge.cost.back() != kNotAllowed) cost += edge.cost.back() + edge.trench_cost + edge.length;
  }
  const double richness = std::array{0.0, 1.0, 4.0, 1000.0}[random.below(4)];
  double load = 0;
  for (TreeNode& node : spec.nodes) {
    if (!node.level) continue;
    load += node.load;
    if (random.chance(0.85))
      node.prize = std::round(richness * random.uniform() * cost / problem.node_count());
  }
  const int fields = random.between(1, 3);
  if (fields != 1) goals.budget = std::round(random.uniform(0, 0.6) * cost);
  if (fields != 2) goals.min_served_load = std::round(2 * random.uniform(0, 0.8) * load) / 2;
  return {std::move(spec), problem.sizes(), std::move(goals)};
}

TreeProblem with_random_protection(const TreeProblem& problem, Random& random) {
  TreeSpec spec = problem.spec();
  TreeGoals goals = problem.goals();
  for (int count = problem.node_count() / 3; count > 0; --count) {
    TreeEdge edge = problem.edge(random.below(problem.edge_count()));
    edge.from = random.below(problem.node_count());
    spec.edges.push_back(edge);
  }
  const double reliable = random.chance(0.5) ? 0.2 : 0;
  while (goals.reliable.size() < spec.edges.size()) goals.reliable.push_back(random.chance(reliable));
  goals.max_cut_load = random.chance(0.3) ? 0 : random.between(1, problem.node_count()) / 2.0;
  return {std::move(spec), problem.sizes(), std::move(goals)};
}

TreeProblem random_problem_with_goals(Random& random, int most_nodes) {
  TreeProblem problem = random.chance(0.25) ? TreeProblem(random_spec(random, most_nodes))
                                            : random_limited_problem(random, most_nodes);
  // Where no ring's type is large enough, enumeration tries every set of spare links for every tree.
  constexpr int kMostLinksToEnumerate = 16;
  if (problem.level_count() * problem.edge_count() > kMostLinksToEnumerate)
    return random_problem_with_goals(random, most_nodes);
  const int fields = random.below(5);
  if (fields < 3) problem = with_random_protection(problem, random);
  return fields < 2 ? problem : with_random_money(problem, random);
}

TreeProblem with_slight_amounts(const TreeProblem& problem, Random& random) {
  const int kind = random.below(3);
  const double factor = kind < 2 && random.chance(0.7) ? 1e-320 : 1e-200;
  const auto shrink = [&](double& amount) {
    if (amount != kNotAllowed && random.chance(0.8)) amount *= random.chance(0.2) ? 0 : factor;
  };
  TreeSpec spec = problem.spec();
  for (TreeNode& node : spec.nodes) {
    if (kind == 0) shrink(node.load);
  }
  for (TreeEdge& edge : spec.edges) {
    if (kind == 1) shrink(edge.length);
    if (kind == 2) std::ranges::for_each(edge.cost, shrink);
  }
  return problem.with_spec(std::move(spec));
}

TreeProblem in_other_units(const TreeProblem& problem, const Units& units) {
  const auto [money, load, length, drop] = units;
  const auto scale = [](std::vector<double>& amounts, double factor) {
    for (double& amount : amounts) amount *= factor;
  };
  TreeSpec spec = problem.spec();
  for (TreeNode& node : spec.nodes) {
    node.load *= load;
    if (node.prize) *node.prize *= money;
    scale(node.facility_cost, money);
  }
  for (TreeEdge& edge : spec.edges) {
    edge.length *= length;
    edge.trench_cost *= money;
    scale(edge.cost, money);
  }
  scale(spec.facility_cost, money);
  scale(spec.facility_capacity, load);
  scale(spec.reach, length);
  TreeSizes sizes = problem.sizes();
  scale(sizes.max_drop, drop);
  for (auto& types : sizes.facility_types) {
    for (FacilityType& type : types) type = {type.name, type.capacity * load, type.cost * money};
  }
  for (int level = 0; level < std::ssize(sizes.link_types); ++level) {
    for (LinkType& type : sizes.link_types[level]) {
      type = {type.name, type.capacity * load, type.cost * money / length,
              type.load_cost * money / length / load,
              type.drop * drop / length / std::pow(load, problem.drop_exponent(level))};
    }
  }
  TreeGoals goals = problem.goals();
  goals.budget *= money;
  goals.min_served_load *= load;
  goals.max_cut_load *= load;
  return {std::move(spec), std::move(sizes), std::move(goals)};
}

}  // namespace tiernet::testing
