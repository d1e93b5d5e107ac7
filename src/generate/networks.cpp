#include "generate/networks.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "generate/parts.hpp"

namespace tiernet {
namespace {

using generation::Point;
using generation::require_range;

// Random points, every two of which may be linked.
class Scatter {
 public:
  Scatter(int count, int fewest, double side, std::uint64_t seed) : random(seed) {
    constexpr int kMostScattered = 2000;
    require_range("nodes", count, fewest, kMostScattered);
    for (int node = 0; node < count; ++node) {
      points.push_back(
          {generation::to_tenths(random.uniform(0, side)), generation::to_tenths(random.uniform(0, side))});
    }
  }

  int size() const { return static_cast<int>(points.size()); }
  double distance(int a, int b) const { return generation::distance(points[a], points[b]); }
  double whole_distance(int a, int b) const { return std::max(1.0, std::round(distance(a, b))); }
  double thousandths_up_to(double most) { return std::round(1000 * random.uniform(0, most)) / 1000; }

  template <class Spec>
  Spec bare_spec() const {
    Spec spec;
    spec.nodes.resize(points.size());
    for (int node = 0; node < size(); ++node) {
      spec.nodes[node].id = std::to_string(node + 1);
      spec.nodes[node].x = points[node].x;
      spec.nodes[node].y = points[node].y;
    }
    return spec;
  }

  static void each_pair(int count, const std::function<void(int, int)>& visit) {
    for (int a = 0; a < count; ++a) {
      for (int b = a + 1; b < count; ++b) visit(a, b);
    }
  }

  /// With costs per distance, by layer.
  HubsSpec hubs_spec(Topology backbone, Topology access, std::array<double, 2> cost,
                     double unit_cost = 0) const {
    auto spec = bare_spec<HubsSpec>();
    spec.backbone = backbone;
    spec.access = access;
    each_pair(size(), [&](int a, int b) {
      const double length = whole_distance(a, b);
      spec.edges.push_back(
          {a, b, {cost[0] * length, cost[1] * length}, {unit_cost * length, unit_cost * length}, {}});
    });
    return spec;
  }

  Random random;
  std::vector<Point> points;
};

CountRange around(int middle, int slack) {
  require_range("steps of slack", slack, 1, 1000);
  return {std::max(1, middle - slack), middle + slack};
}

}  // namespace

RingSpec generate(const QuadraticRingRecipe& recipe) {
  Scatter scatter(recipe.nodes, 3, 100, recipe.seed);
  if (!(recipe.length > 0 && recipe.length <= 1000))
    throw InputError("the length must be above 0, and at most 1000");
  if (recipe.max_nodes) require_range("nodes on the ring", *recipe.max_nodes, 3, recipe.nodes);
  auto spec = scatter.bare_spec<RingSpec>();
  const double count = recipe.nodes;
  const double half_tour = 75 * std::sqrt(count / 2);
  // Half the nodes earn 1.15 times what their ring costs, in equal shares from nodes and pairs.
  for (RingNode& node : spec.nodes) node.revenue = scatter.thousandths_up_to(2 * 1.15 * half_tour / count);
  Scatter::each_pair(recipe.nodes, [&](int a, int b) {
    spec.edges.push_back({a, b, scatter.whole_distance(a, b), {}, {}});
    spec.pairs.push_back({a, b, scatter.thousandths_up_to(2 * 4.6 * half_tour / (count * count))});
  });
  spec.max_nodes = recipe.max_nodes;
  if (!recipe.max_nodes) spec.max_length = std::round(recipe.length * half_tour);
  return spec;
}

HubsSpec generate(const MetroRingsRecipe& recipe) {
  Scatter scatter(recipe.nodes, recipe.clusters_only ? 3 : 9, 100, recipe.seed);
  require_range("nodes in a cluster", recipe.max_cluster_size, 3, recipe.nodes);
  HubsSpec spec =
      scatter.hubs_spec(recipe.clusters_only ? Topology::none : Topology::ring, Topology::ring, {1, 1});
  spec.cluster_size = {3, recipe.max_cluster_size};
  const double most = 500 / (recipe.nodes * std::sqrt(recipe.nodes));
  Scatter::each_pair(recipe.nodes, [&](int a, int b) {
    spec.pairs.push_back({a, b, scatter.thousandths_up_to(most)});
  });
  return spec;
}

ProtectionSpec generate(const PCyclesRecipe& recipe) {
  const Scatter scatter(recipe.nodes, 3, 1000, recipe.seed);
  const int count = recipe.nodes, pairs = count * (count - 1) / 2;
  const int edges = recipe.edges.value_or(std::min(pairs, count * 7 / 4));
  require_range("edges", edges, count, pairs);
  // A tour by cheapest insertion leaves no bridge.
  std::vector<int> tour = {0, 1};
  for (int node = 2; node < count; ++node) {
    const auto detour = [&](int place) {
      const int a = tour[place], b = tour[(place + 1) % node];
      return scatter.distance(a, node) + scatter.distance(node, b) - scatter.distance(a, b);
    };
    int best = 0;
    for (int place = 1; place < node; ++place) best = detour(place) < detour(best) ? place : best;
    tour.insert(tour.begin() + best + 1, node);
  }
  std::set<generation::Ends> linked;
  for (int place = 0; place < count; ++place)
    linked.insert(std::minmax(tour[place], tour[(place + 1) % count]));
  auto spec = scatter.bare_spec<ProtectionSpec>();
  Scatter::each_pair(count, [&](int a, int b) { spec.demands.push_back({a, b, 1}); });
  std::vector<Demand> nearest = spec.demands;
  std::ranges::stable_sort(nearest, {},
                           [&](const Demand& pair) { return scatter.distance(pair.from, pair.to); });
  for (auto pair = nearest.begin(); std::ssize(linked) < edges; ++pair) linked.emplace(pair->from, pair->to);
  for (const auto& [from, to] : linked) spec.edges.push_back({from, to, 1, 0, {}});
  return spec;
}

MeshSpec generate(const GeneralisedMeshRecipe& recipe) {
  Scatter scatter(recipe.nodes, 2, 1000, recipe.seed);
  require_range("groups", recipe.groups, 2, recipe.nodes);
  auto spec = scatter.bare_spec<MeshSpec>();
  std::vector<double> to_centre(recipe.nodes, kNoLimit);
  for (int group = 0; group < recipe.groups; ++group) {
    spec.groups.push_back("g" + std::to_string(group + 1));
    const auto centre = static_cast<int>(std::ranges::max_element(to_centre) - to_centre.begin());
    for (int node = 0; node < recipe.nodes; ++node) {
      const double distance = node == centre ? -1 : scatter.distance(node, centre);
      if (distance >= to_centre[node]) continue;
      to_centre[node] = distance;
      spec.nodes[node].group = group;
    }
  }
  std::vector<double> sizes(recipe.groups);
  for (const MeshNode& node : spec.nodes) ++sizes[node.group.value()];
  Scatter::each_pair(recipe.nodes, [&](int a, int b) {
    if (spec.nodes[a].group == spec.nodes[b].group) return;
    const double length = scatter.whole_distance(a, b);
    spec.edges.push_back({a, b, std::round(length * recipe.nodes * recipe.nodes / 2), length, kNoLimit, {}});
  });
  Scatter::each_pair(recipe.groups, [&](int a, int b) {
    spec.demands.push_back({a, b, std::ceil(scatter.random.uniform(0, 20) * sizes[a] * sizes[b])});
  });
  return spec;
}

HubsSpec generate(const FullFullRecipe& recipe) {
  Scatter scatter(recipe.nodes, 2, 1000, recipe.seed);
  HubsSpec spec = scatter.hubs_spec(Topology::full, Topology::full, {1, 1});
  spec.clusters = spec.cluster_size = around(static_cast<int>(std::sqrt(recipe.nodes)), recipe.slack);
  if (!recipe.random_costs) return spec;
  for (HubsEdge& edge : spec.edges) edge.cost.fill(scatter.random.between(1, 1000));
  return spec;
}

HubsSpec generate(const MeshMeshRecipe& recipe) {
  Scatter scatter(recipe.nodes, 2, 1000, recipe.seed);
  const double build = 2.0 * recipe.nodes;  // The mean demand times a fifth of the nodes.
  HubsSpec spec = scatter.hubs_spec(Topology::mesh, Topology::mesh, {build, build}, 1);
  spec.cluster_size = around(static_cast<int>(std::lround(std::sqrt(recipe.nodes))), recipe.slack);
  spec.clusters = {(recipe.nodes - 1) / spec.cluster_size.max.value() + 1,
                   recipe.nodes / spec.cluster_size.min};
  Scatter::each_pair(recipe.nodes, [&](int a, int b) {
    spec.demands.push_back({a, b, 1.0 * scatter.random.between(1, 19)});
  });
  return spec;
}

HubsSpec generate(const RingStarRecipe& recipe) {
  if (recipe.alpha < 1 || recipe.alpha > 9) throw InputError("alpha must be from 1 to 9");
  HubsSpec spec = Scatter(recipe.nodes, 3, 1000, recipe.seed)
                      .hubs_spec(Topology::ring, Topology::star, {1.0 * recipe.alpha, 10.0 - recipe.alpha});
  spec.nodes[0].hub = true;
  return spec;
}

HubsSpec generate(const SitesRecipe& recipe) {
  Scatter scatter(recipe.nodes, 2, 1000, recipe.seed);
  require_range("demands", recipe.demands, 0, 2'000'000);
  HubsSpec spec = scatter.hubs_spec(recipe.backbone, recipe.access, {30, 10}, recipe.demands > 0 ? 1 : 0);
  for (HubsNode& node : spec.nodes) node.hub_cost = 1000;
  spec.cluster_size.max =
      recipe.max_cluster_size.value_or(static_cast<int>(std::ceil(2 * std::sqrt(recipe.nodes))));
  for (int demand = 0; demand < recipe.demands; ++demand) {
    const int from = scatter.random.below(recipe.nodes);
    const int to = (from + scatter.random.between(1, recipe.nodes - 1)) % recipe.nodes;
    spec.demands.push_back({from, to, 1.0 * scatter.random.between(1, 5)});
  }
  return spec;
}

}  // namespace tiernet
