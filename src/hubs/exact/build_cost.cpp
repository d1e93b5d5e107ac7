#include "hubs/exact/build_cost.hpp"

#include <bit>

namespace tiernet::hubs {
namespace {

double spanning_tree_cost(const Table& cost, std::span<const int> nodes) {
  std::vector<std::pair<double, int>> outside;
  outside.reserve(nodes.size());
  for (const int node : nodes) outside.emplace_back(kNotAllowed, node);
  double sum = 0;
  for (int last = nodes.back(); outside.size() > 1; last = outside.back().second) {
    outside.pop_back();
    for (auto& item : outside) item.first = std::min(item.first, cost[last][item.second]);
    std::iter_swap(std::min_element(outside.begin(), outside.end()), outside.end() - 1);
    sum += outside.back().first;
  }
  return sum;
}

double star_cost(const Table& cost, std::span<const int> nodes, std::span<const int> centres) {
  double sum = 0;
  for (const int node : nodes) {
    double least = kNotAllowed;
    for (const int centre : centres) least = std::min(least, centre == node ? 0 : cost[centre][node]);
    sum += least;
  }
  return sum;
}

}  // namespace

double small_ring_length(const Table& cost, std::span<const int> nodes, Pace& pace) {
  const int others = static_cast<int>(nodes.size()) - 1;
  std::array<std::array<double, kLargestSmallRing>, kLargestSmallRing> local;
  for (int a = 0; a <= others; ++a) {
    for (int b = 0; b < others; ++b) local[b][a] = cost[nodes[a]][nodes[b]];
  }
  // The shortest path from the last node, through a set of the others, to one of the set.
  const unsigned all = (1U << others) - 1;
  std::vector<double> path(static_cast<std::size_t>(all + 1) * others);
  for (unsigned set = 1; set <= all; ++set) {
    for (unsigned ends = set; ends != 0; ends &= ends - 1) {
      const int end = std::countr_zero(ends);
      const unsigned rest = set ^ (1U << end);
      double least = rest == 0 ? local[end][others] : kNotAllowed;
      for (unsigned befores = rest; befores != 0; befores &= befores - 1) {
        const int before = std::countr_zero(befores);
        least = std::min(least, path[rest * others + before] + local[end][before]);
      }
      path[set * others + end] = least;
    }
  }
  double least = kNotAllowed;
  for (int end = 0; end < others; ++end)
    least = std::min(least, path[all * others + end] + local[end][others]);
  pace.spend(100 + static_cast<long>(path.size()) * others / 2);
  return least;
}

double build_cost(const Instance& instance, const Part& part, Pace& pace) {
  const LayerTables& tables = instance.layers[part.layer];
  const std::vector<int>& nodes = part.nodes;
  pace.spend(50 + 2 * std::ssize(nodes) * std::ssize(nodes));
  double cost = 0;
  switch (tables.topology) {
    case Topology::none:
      return 0;
    case Topology::tree:
    case Topology::mesh:
      return spanning_tree_cost(tables.cost, nodes);
    case Topology::ring:
      if (nodes.size() < 3) return kNotAllowed;
      if (nodes.size() <= kLargestSmallRing) return small_ring_length(tables.cost, nodes, pace);
      return cheapest_build(instance, part, pace).cost;
    case Topology::full:
      for (std::size_t a = 0; a < nodes.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) cost += tables.cost[nodes[a]][nodes[b]];
      }
      return cost;
    case Topology::star:
      if (part.layer == kAccess) return star_cost(tables.cost, nodes, part.centres);
      cost = kNotAllowed;
      for (const int& centre : nodes) cost = std::min(cost, star_cost(tables.cost, nodes, {&centre, 1}));
  }
  return cost;
}

Network cheapest_build(const Instance& instance, const Part& part, Pace& pace) {
  if (instance.layers[part.layer].topology == Topology::none) return {0, {}};
  return search_links(instance, {&part, 1}, {}, kNotAllowed, pace);
}

}  // namespace tiernet::hubs
