#pragma once

#include "core/random.hpp"
#include "tiernet/ring.hpp"

namespace tiernet::testing {

/// Uses every field now and then, with many ties, parallel edges and self-loops.
inline RingSpec random_ring(Random& random, int count, double density) {
  RingSpec spec;
  const double unit = std::vector{1.0, 1.0, 0.25, 0.001, 1e7, 1 / 3.0}[random.below(6)];
  const int group_count = random.chance(0.35) ? random.between(1, count / 2) : 0;
  const double required = random.chance(0.6) ? 0 : random.chance(0.5) ? 0.2 : 1;
  for (int group = 0; group < group_count; ++group) spec.groups.push_back("g" + std::to_string(group));
  for (int node = 0; node < count; ++node) {
    RingNode& added = spec.nodes.emplace_back();
    added.id = std::to_string(node);
    added.revenue = unit * random.between(-2, 7);
    added.required = random.chance(group_count > 0 ? required / 4 : required);
    if (node < group_count || (group_count > 0 && random.chance(0.7)))
      added.group = node < group_count ? node : random.below(group_count);
  }
  if (random.chance(0.4)) spec.per_group = PerGroup::at_least_one;
  const int least_cost = random.chance(0.3) ? -4 : 0;
  const bool has_lengths = random.chance(0.5);
  const double pairs = random.chance(0.4) ? 0 : random.chance(0.5) ? 0.12 : 1;
  for (int a = 0; a < count; ++a) {
    for (int b = a; b < count; ++b) {
      for (double chance = a == b ? 0.05 : density; random.chance(chance); chance = 0.08) {
        spec.edges.push_back({b, a, unit * random.between(least_cost, 9), std::nullopt, {}});
        if (has_lengths) spec.edges.back().length = unit * random.between(0, 9);
      }
      if (a != b && random.chance(pairs)) spec.pairs.push_back({a, b, unit * random.between(-3, 4)});
    }
  }
  if (random.chance(0.25)) spec.min_nodes = random.between(1, count - 2);
  if (random.chance(0.35)) spec.max_nodes = random.between(std::max(spec.min_nodes, 3), count);
  if (random.chance(0.35)) spec.max_length = unit * random.between(count, 5 * count);
  if (random.chance(0.2)) spec.min_revenue = unit * random.between(0, 3 * count);
  return spec;
}

}  // namespace tiernet::testing
