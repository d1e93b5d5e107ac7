#include <fmt/format.h>

#include <algorithm>

#include "generate/generate.hpp"
#include "generate/parts.hpp"

namespace tiernet {
namespace {

using namespace generation;

// So that small Steiner costs keep their ratios when they are rounded.
constexpr double kCostScale = 100;
constexpr double kPrimaryShare = 0.3;

TreeSpec add_second_level(const TwoLevelRecipe& recipe, const TreeSpec& steiner, Random& random) {
  TreeSpec spec;
  spec.name = fmt::format("two-level, seed {}", recipe.seed);
  spec.levels = {"primary", "secondary"};
  spec.strict_tree = recipe.strict;
  spec.facility_cost = {kNotAllowed};
  double total = 0;
  for (const TreeEdge& edge : steiner.edges) {
    if (edge.cost[0] == kNotAllowed) continue;
    const double primary = kCostScale * edge.cost[0];
    add_edge(spec, {edge.from, edge.to}, {primary, primary * random.uniform(0.25, 0.5)}).oneway = edge.oneway;
    total += primary;
  }
  const double facility =
      spec.edges.empty() ? 0 : std::round(0.5 * total / static_cast<double>(spec.edges.size()));

  spec.nodes = steiner.nodes;
  spec.roots = steiner.roots;
  for (const int root : spec.roots) spec.nodes[root].level.reset();
  std::vector<int> customers = spec.roots;
  for (const int node : shuffled_indices(static_cast<int>(spec.nodes.size()), random)) {
    if (spec.nodes[node].level) customers.push_back(node);
  }
  const auto primaries = std::max<std::size_t>(
      spec.roots.size(), std::lround(kPrimaryShare * static_cast<double>(customers.size())));
  for (std::size_t i = 0; i < customers.size(); ++i) {
    TreeNode& node = spec.nodes[customers[i]];
    node.level = i < primaries ? 0 : 1;
    node.facility_cost = {facility};
    if (node.prize) *node.prize *= kCostScale;
  }
  return spec;
}

}  // namespace

TreeSpec generate(const TwoLevelRecipe& recipe) {
  require_range("nodes", recipe.nodes, 2, kMostNodes);
  const int customers = recipe.customers.value_or(std::max(2, recipe.nodes / 6));
  require_range("customers", customers, 1, recipe.nodes);
  Random random(recipe.seed);
  TreeSpec steiner;
  steiner.nodes = numbered_nodes(recipe.nodes);
  for (const Ends& ends : random_connected_graph(recipe.nodes, recipe.edges, 2, random)) {
    add_edge(steiner, ends, {static_cast<double>(random.between(1, 10))});
  }
  const std::vector<int> order = shuffled_indices(recipe.nodes, random);
  for (int i = 0; i < customers; ++i) steiner.nodes[order[i]].level = 0;
  steiner.roots = {order[0]};
  return add_second_level(recipe, steiner, random);
}

TreeSpec generate(const TwoLevelRecipe& recipe, const TreeProblem& steiner) {
  if (steiner.level_count() != 1 || steiner.spec().trunk_path) {
    throw InputError("a two-level problem is made from a Steiner problem: one with roots and a single level");
  }
  Random random(recipe.seed);
  return add_second_level(recipe, steiner.spec(), random);
}

}  // namespace tiernet
