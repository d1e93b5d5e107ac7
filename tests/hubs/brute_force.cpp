#include "hubs/brute_force.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

namespace tiernet::testing {
namespace {

using Mask = unsigned;

// Keeps what rounding drops, since large costs and revenues may cancel and leave only small ones.
struct Sum {
  long double high = 0;
  long double low = 0;

  Sum operator+(double amount) const {
    const long double sum = high + amount;
    if (!std::isfinite(sum)) return {sum};
    const long double taken = sum - high;
    return {sum, low + (high - (sum - taken)) + (amount - taken)};
  }
  double value() const { return static_cast<double>(high + low); }
};

bool holds(Mask mask, int item) {
  return ((mask >> item) & 1U) != 0;
}

bool is_within(int count, const CountRange& range) {
  return count >= range.min && count <= range.max.value_or(count);
}

class BruteForce {
 public:
  explicit BruteForce(const HubsSpec& spec) : spec_(spec), nodes_(static_cast<int>(spec.nodes.size())) {}

  double optimum() {
    split((1U << nodes_) - 1);
    return best_;
  }

 private:
  using Options = std::vector<Mask>;  // Sets of edges.

  void split(Mask rest) {
    if (rest == 0 && is_within(static_cast<int>(clusters_.size()), spec_.clusters)) {
      for (Mask hubs = 1; hubs < 1U << nodes_; ++hubs) try_hubs(hubs);
    }
    for (Mask cluster = rest; cluster != 0; cluster = (cluster - 1) & rest) {
      if (!holds(cluster, std::countr_zero(rest)) || !is_within(std::popcount(cluster), spec_.cluster_size))
        continue;
      clusters_.push_back(cluster);
      split(rest ^ cluster);
      clusters_.pop_back();
    }
  }

  void try_hubs(Mask hubs) {
    for (const Mask cluster : clusters_) {
      if (!is_within(std::popcount(cluster & hubs), spec_.hubs_per_cluster)) return;
    }
    Sum cost;
    for (int node = 0; node < nodes_; ++node) {
      if (spec_.nodes[node].hub.value_or(holds(hubs, node)) != holds(hubs, node)) return;
      if (holds(hubs, node)) cost = cost + spec_.nodes[node].hub_cost;
    }
    layers_.clear();
    for (const Mask cluster : clusters_) {
      for (const Pair& pair : spec_.pairs)
        cost = cost + (holds(cluster, pair.from) && holds(cluster, pair.to) ? -pair.revenue : 0);
      layers_.push_back(&options(kAccess, cluster, spec_.access == Topology::star ? cluster & hubs : 0));
    }
    if (spec_.backbone != Topology::none) layers_.push_back(&options(kBackbone, hubs, 0));
    combine(0, cost, {0, 0});
  }

  void combine(std::size_t index, Sum cost, std::array<Mask, 2> built) {
    if (index == layers_.size()) {
      best_ = std::min(best_, with_traffic(cost, built).value());
      return;
    }
    const Layer layer = index < clusters_.size() ? kAccess : kBackbone;
    for (const Mask edges : *layers_[index]) {
      Sum with = cost;
      for (Mask rest = edges; rest != 0; rest &= rest - 1)
        with = with + spec_.edges[std::countr_zero(rest)].cost[layer];
      if (with.value() >= best_) continue;
      std::array<Mask, 2> more = built;
      more[layer] |= edges;
      combine(index + 1, with, more);
    }
  }

  // By Bellman and Ford's relaxation.
  Sum with_traffic(Sum cost, const std::array<Mask, 2>& built) const {
    for (const Demand& demand : spec_.demands) {
      std::array<double, 16> distance{};
      distance.fill(kNotAllowed);
      distance[demand.from] = 0;
      for (bool changed = true; std::exchange(changed, false);) {
        for (const Layer layer : {kBackbone, kAccess}) {
          for (Mask rest = built[layer]; rest != 0; rest &= rest - 1) {
            const HubsEdge& edge = spec_.edges[std::countr_zero(rest)];
            const double reached = std::min(distance[edge.from], distance[edge.to]) + edge.unit_cost[layer];
            double& far = distance[edge.from] < distance[edge.to] ? distance[edge.to] : distance[edge.from];
            changed = changed || reached < far;
            far = std::min(far, reached);
          }
        }
      }
      cost = cost + demand.volume * distance[demand.to];
    }
    return cost;
  }

  const Options& options(Layer layer, Mask nodes, Mask centres) {
    const auto [entry, is_new] = options_.try_emplace({layer, nodes, centres});
    if (!is_new) return entry->second;
    Mask usable = 0;
    for (int index = 0; index < std::ssize(spec_.edges); ++index) {
      const HubsEdge& edge = spec_.edges[index];
      if (edge.from != edge.to && edge.cost[layer] != kNotAllowed && holds(nodes, edge.from) &&
          holds(nodes, edge.to))
        usable |= 1U << index;
    }
    for (Mask edges = usable;; edges = (edges - 1) & usable) {
      if (has_shape(layer == kAccess ? spec_.access : spec_.backbone, nodes, centres, edges))
        entry->second.push_back(edges);
      if (edges == 0) break;
    }
    std::ranges::reverse(entry->second);  // Small sets tend to be cheap, and so to cut the search short.
    return entry->second;
  }

  bool has_shape(Topology topology, Mask nodes, Mask centres, Mask edges) const {
    std::array<Mask, 16> neighbours{};
    for (Mask rest = edges; rest != 0; rest &= rest - 1) {
      const HubsEdge& edge = spec_.edges[std::countr_zero(rest)];
      neighbours[edge.from] |= 1U << edge.to;
      neighbours[edge.to] |= 1U << edge.from;
    }
    const int size = std::popcount(nodes);
    const int links = std::popcount(edges);
    Mask reached = 1U << std::countr_zero(nodes);
    int fewest = size;
    int most = 0;
    bool leaves_reach_centres = true;
    for (int turn = 0; turn < size * nodes_; ++turn) {
      const int node = turn % nodes_;
      if (!holds(nodes, node)) continue;
      if (holds(reached, node)) reached |= neighbours[node];
      fewest = std::min(fewest, std::popcount(neighbours[node]));
      most = std::max(most, std::popcount(neighbours[node]));
      if (!holds(centres, node) && (neighbours[node] & centres) == 0) leaves_reach_centres = false;
    }
    if (centres != 0) return leaves_reach_centres && links == size - std::popcount(centres);
    if (reached != nodes) return false;
    if (topology == Topology::star) return links == size - 1 && most == size - 1;
    if (topology == Topology::tree) return links == size - 1;
    if (topology == Topology::ring) return links == size && fewest == 2;
    return topology == Topology::mesh || (fewest == size - 1 && 2 * links == size * (size - 1));
  }

  const HubsSpec& spec_;
  int nodes_;
  std::vector<Mask> clusters_;
  std::vector<const Options*> layers_;  // The clusters, then the backbone.
  std::map<std::tuple<Layer, Mask, Mask>, Options> options_;
  double best_ = kNotAllowed;
};

}  // namespace

double brute_force_optimum(const HubsSpec& spec) {
  return BruteForce(spec).optimum();
}

}  // namespace tiernet::testing
