#include "hubs/bounds/counting.hpp"

#include <numeric>

namespace tiernet::hubs {
namespace {

constexpr int kDegreePriceRounds = 150;
constexpr int kSizePriceRounds = 40;

// Entry k is the sum of the k least values, for k up to `most`.
std::vector<double> least_sums(std::vector<double> values, int most) {
  values.resize(std::max<std::size_t>(values.size(), most), kNotAllowed);
  std::partial_sort(values.begin(), values.begin() + most, values.end());
  std::vector<double> sums(most + 1, 0);
  std::partial_sum(values.begin(), values.begin() + most, sums.begin() + 1);
  return sums;
}

std::vector<double> row_of(const Table& table, int node) {
  return {table[node], table[node] + table.size()};
}

// Entry k is the least cost of a forest of k links, each at the lower of its two costs.
std::vector<double> forest_sums(const Table& cost, const Table& other_cost) {
  std::vector<std::pair<double, int>> outside;
  outside.reserve(cost.size());
  for (int node = 0; node < cost.size(); ++node) outside.emplace_back(kNotAllowed, node);
  std::vector<double> links;
  while (outside.size() > 1) {
    const int last = outside.back().second;
    outside.pop_back();
    for (auto& item : outside)
      item.first = std::min({item.first, cost[last][item.second], other_cost[last][item.second]});
    std::iter_swap(std::min_element(outside.begin(), outside.end()), outside.end() - 1);
    links.push_back(outside.back().first);
  }
  return least_sums(links, cost.size() - 1);
}

// Rings that cover all nodes: each node picks two links, and a price evens out how often each is picked.
double ring_cover_bound(const Table& cost, Pace& pace) {
  const int count = cost.size();
  std::vector<double> price(count, 0);
  double best = 0;
  for (int round = 0; round < kDegreePriceRounds && pace.spend(2L * count * count); ++round) {
    std::vector<int> excess(count, -2);
    double bound = 0;
    for (int node = 0; node < count; ++node) {
      std::pair first{kNotAllowed, 0};
      std::pair second = first;
      for (int other = 0; other < count; ++other) {
        if (cost[node][other] / 2 + price[other] >= second.first) continue;
        second = {cost[node][other] / 2 + price[other], other};
        if (second < first) std::swap(first, second);
      }
      bound += first.first + second.first - 2 * price[node];
      ++excess[first.second];
      ++excess[second.second];
    }
    best = std::max(best, bound);
    if (best == kNotAllowed) break;
    const double step = 0.06 * best / count * std::pow(0.98, round);
    for (int node = 0; node < count; ++node) price[node] += step * excess[node];
  }
  return best;
}

// Half of what each node's pairs with the rest of its cluster cost at least, by the number of those.
std::vector<std::vector<double>> pair_shares(const Instance& instance, bool with_links, Pace& pace) {
  std::vector<std::vector<double>> shares;
  for (int node = 0; node < instance.node_count && pace.spend(40L * instance.node_count); ++node) {
    std::vector<double> halves;
    for (int other = 0; other < instance.node_count; ++other) {
      if (other != node)
        halves.push_back(
            ((with_links ? instance.access().cost[node][other] : 0) - instance.revenue(node, other)) / 2);
    }
    shares.push_back(least_sums(halves, instance.cluster_size.max - 1));
  }
  return shares;
}

// The least sum of the shares, by the number of clusters. Each price per cluster gives a bound for every
// number.
std::vector<double> share_bounds(const Instance& instance, bool with_links, double& magnitude, Pace& pace) {
  const auto shares = pair_shares(instance, with_links, pace);
  const Range sizes = instance.cluster_size;
  double largest = 0;
  for (const auto& own : shares) {
    for (const double share : own) largest = std::max(largest, share == kNotAllowed ? 0 : std::abs(share));
  }
  magnitude += largest * instance.node_count;
  std::vector<double> bounds(instance.cluster_count.max + 1, -kNotAllowed);
  for (int round = -kSizePriceRounds; round <= kSizePriceRounds; ++round) {
    if (!pace.spend(3L * instance.node_count * sizes.max)) break;
    const double price =
        round == 0 ? 0 : std::copysign(3 * largest * sizes.max * std::pow(0.7, std::abs(round)), round);
    double sum = 0;
    for (const auto& own : shares) {
      double least = kNotAllowed;
      for (int size = sizes.min; size <= sizes.max; ++size)
        least = std::min(least, own[size - 1] + price / size);
      sum += least;
    }
    for (int count = 0; count < std::ssize(bounds); ++count)
      bounds[count] =
          std::max(bounds[count], rounded_down(sum - price * count, std::abs(price) * instance.node_count));
  }
  return bounds;
}

std::vector<double> access_link_bounds(const Instance& instance, Pace& pace) {
  const LayerTables& access = instance.access();
  const int nodes = instance.node_count;
  const std::vector<double> forest = forest_sums(access.cost, access.cost);
  const double rings = access.topology == Topology::ring ? ring_cover_bound(access.cost, pace) : 0;
  std::vector<double> bounds{kNotAllowed};
  for (int count = 1; count <= instance.cluster_count.max; ++count) {
    // A star with several hubs falls into as many pieces.
    const int pieces = access.topology == Topology::star ? count * instance.hubs_per_cluster.max : count;
    bounds.push_back(std::max(rings, forest[std::max(0, nodes - pieces)]));
  }
  return bounds;
}

std::vector<double> backbone_bounds(const Instance& instance, Pace& pace) {
  const LayerTables& backbone = instance.backbone();
  const int most = instance.hub_count.max;
  std::vector<double> bounds(most + 1, 0);
  if (backbone.topology == Topology::none) return bounds;
  const std::vector<double> forest = forest_sums(backbone.cost, backbone.cost);
  std::copy_n(forest.begin(), most, bounds.begin() + 1);
  if (backbone.topology == Topology::tree || backbone.topology == Topology::mesh) return bounds;

  std::vector<std::vector<double>> links;
  for (int node = 0; node < instance.node_count && pace.spend(40L * instance.node_count); ++node)
    links.push_back(least_sums(row_of(backbone.cost, node), std::max(2, most)));
  for (int count = instance.hub_count.min; count <= most && pace.spend(40L * instance.node_count); ++count) {
    const int degree = backbone.topology == Topology::ring ? 2 : count - 1;
    std::vector<double> own;
    own.reserve(links.size());
    for (const auto& sums : links) own.push_back(sums[degree]);
    const double bound =
        backbone.topology == Topology::star ? least_sums(own, 1).back() : least_sums(own, count).back() / 2;
    bounds[count] = std::max(bounds[count], bound);
  }
  return bounds;
}

std::vector<double> hub_cost_bounds(const Instance& instance) {
  std::vector<double> optional;
  std::vector<double> bounds;
  double required = 0;
  for (int node = 0; node < instance.node_count; ++node) {
    if (instance.must_be_hub(node)) {
      required += instance.hub_cost(node);
      bounds.push_back(kNotAllowed);
    } else if (instance.may_be_hub(node)) {
      optional.push_back(instance.hub_cost(node));
    }
  }
  for (const double sum : least_sums(optional, static_cast<int>(optional.size())))
    bounds.push_back(required + sum);
  return bounds;
}

}  // namespace

Counts::Counts(const Instance& instance, Pace& pace)
    : access(access_link_bounds(instance, pace)),
      revenue(access.size(), 0),
      backbone(backbone_bounds(instance, pace)),
      hub_costs(hub_cost_bounds(instance)) {
  for (int node = 0; node < instance.node_count; ++node) magnitude += std::abs(instance.hub_cost(node));
  if (instance.has_pairs()) revenue = share_bounds(instance, false, magnitude, pace);
  for (std::size_t count = 0; count < access.size(); ++count) {
    access[count] += revenue[count];
    revenue[count] = -revenue[count];
  }
  if (instance.access().topology == Topology::full) {
    const std::vector<double> full = share_bounds(instance, true, magnitude, pace);
    for (std::size_t count = 0; count < access.size(); ++count)
      access[count] = std::max(access[count], full[count]);
  }
  if (instance.has_backbone())
    connection = forest_sums(instance.access().cost, instance.backbone().cost).back();
}

double Counts::bound(const Instance& instance, Range clusters) const {
  const Range per_cluster = instance.hubs_per_cluster;
  double least = kNotAllowed;
  for (int count = clusters.min; count <= clusters.max; ++count) {
    const int most_hubs = std::min(instance.hub_count.max, count * per_cluster.max);
    for (int hubs = std::max(instance.hub_count.min, count * per_cluster.min); hubs <= most_hubs; ++hubs)
      least = std::min(
          least, hub_costs[hubs] + std::max(access[count] + backbone[hubs], connection - revenue[count]));
  }
  return rounded_down(least, std::abs(least) + 2 * magnitude);
}

}  // namespace tiernet::hubs
