#include "hubs/random_problem.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace tiernet::testing {
namespace {

// Whole numbers with many ties, whole numbers with few, or fractions.
class Amounts {
 public:
  explicit Amounts(Random& random) : random_(random), kind_(random.below(3)) {}
  double draw(double share = 1) {
    const double value = share * random_.uniform(0, kind_ == 0 ? 4 : 40);
    return kind_ == 2 ? value : std::floor(value);
  }

 private:
  Random& random_;
  int kind_;
};

void add_random_edges(HubsSpec& spec, const HubsRecipe& recipe, Amounts& amounts, Random& random) {
  std::vector<std::pair<int, int>> ends;
  for (int a = 0; a < recipe.nodes; ++a) {
    for (int b = 0; b < a; ++b) ends.emplace_back(a, b);
  }
  for (int extra = random.below(4); extra > 0; --extra)
    ends.emplace_back(random.below(recipe.nodes), random.below(recipe.nodes));
  random.shuffle(ends);
  ends.resize(std::min<std::size_t>(recipe.most_edges, ends.size() * (random.chance(0.2) ? 3 : 4) / 4));
  const double missing = random.chance(0.3) ? 0.12 : 0;
  const bool on_a_map = random.chance(0.4);
  const std::array<double, 2> factor{1.0 * random.between(1, 3), 1.0 * random.between(1, 2)};
  for (const auto& [from, to] : ends) {
    HubsEdge& edge = spec.edges.emplace_back();
    edge.from = from;
    edge.to = to;
    const double length = std::round(
        std::hypot(*spec.nodes[from].x - *spec.nodes[to].x, *spec.nodes[from].y - *spec.nodes[to].y));
    for (const Layer layer : {kBackbone, kAccess}) {
      edge.cost[layer] =
          random.chance(missing) ? kNotAllowed : factor[layer] * (on_a_map ? length : amounts.draw());
      if (recipe.traffic) edge.unit_cost[layer] = on_a_map ? length / factor[layer] : amounts.draw(0.6);
    }
  }
}

}  // namespace

HubsProblem random_hubs_problem(Random& random, const HubsRecipe& recipe) {
  HubsSpec spec;
  spec.backbone = recipe.backbone;
  spec.access = recipe.access;
  Amounts amounts(random);
  const int nodes = recipe.nodes;
  const bool hubs_cost = random.chance(0.6);
  const double fixed = random.chance(0.3) ? 0.3 : 0;
  for (int index = 0; index < nodes; ++index) {
    HubsNode& node = spec.nodes.emplace_back();
    node.id = std::to_string(index);
    node.x = amounts.draw();
    node.y = amounts.draw();
    if (hubs_cost) node.hub_cost = amounts.draw() * (random.chance(0.2) ? -1 : 1);
    if (random.chance(fixed)) node.hub = random.chance(0.4);
  }
  add_random_edges(spec, recipe, amounts, random);
  if (random.chance(0.3)) spec.clusters.min = random.between(1, 3);
  if (random.chance(0.3)) spec.clusters.max = spec.clusters.min + random.between(1, 3);
  if (random.chance(0.3)) spec.cluster_size.min = 2;
  if (random.chance(0.6) || nodes > 10)
    spec.cluster_size.max = random.between(recipe.access == Topology::ring ? 3 : 2, 5);
  if (recipe.several_hubs)
    spec.hubs_per_cluster = {random.chance(0.3) ? 2 : 1,
                             random.chance(0.7) ? std::optional(2) : std::nullopt};
  for (int count = random.chance(0.5) ? random.below(nodes * nodes) : 0; count > 0; --count) {
    const Pair pair{random.below(nodes), random.below(nodes),
                    amounts.draw(0.6) * (random.chance(0.3) ? -1 : 1)};
    if (pair.from != pair.to) spec.pairs.push_back(pair);
  }
  const bool has_demands = recipe.traffic && recipe.backbone != Topology::none;
  for (int count = has_demands ? random.between(1, nodes * nodes) : 0; count > 0; --count) {
    const Demand demand{random.below(nodes), random.below(nodes),
                        random.below(4) + (random.chance(0.02) ? 0.5 : 0)};
    if (demand.from != demand.to) spec.demands.push_back(demand);
  }
  return HubsProblem(std::move(spec));
}

HubsProblem random_wide_problem(Random& random, HubsRecipe recipe, WideAmounts& amounts) {
  recipe.traffic = random.chance(0.5);
  recipe.several_hubs = random.chance(0.3);
  recipe.nodes = random.between(3, 6);
  recipe.most_edges = recipe.traffic ? 9 : 13;
  HubsSpec spec = random_hubs_problem(random, recipe).spec();
  // Traffic costs are products, so unit costs get the digits that the volumes leave.
  const int volume_digits = 11 * random.below(3) / 2;
  for (HubsNode& node : spec.nodes) amounts.replace(node.hub_cost);
  for (Pair& pair : spec.pairs) amounts.replace(pair.revenue);
  for (Demand& demand : spec.demands) amounts.replace(demand.volume, volume_digits);
  for (HubsEdge& edge : spec.edges) {
    for (const Layer layer : {kBackbone, kAccess}) {
      amounts.replace(edge.cost[layer]);
      amounts.replace(edge.unit_cost[layer], 11 - volume_digits);
    }
  }
  return HubsProblem(std::move(spec));
}

void for_each_topology_pair(const std::function<void(HubsRecipe)>& test) {
  for (int backbone = 0; backbone <= static_cast<int>(Topology::none); ++backbone) {
    for (int access = 0; access < static_cast<int>(Topology::none); ++access) {
      SCOPED_TRACE("backbone " + std::to_string(backbone) + ", access " + std::to_string(access));
      test({static_cast<Topology>(backbone), static_cast<Topology>(access)});
    }
  }
}

}  // namespace tiernet::testing
