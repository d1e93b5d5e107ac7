#include "steiner/reduce/dear_entries.hpp"

#include <algorithm>

namespace tiernet::steiner {
namespace {

constexpr Cost kDearEntry = 100;  // In median costs of an arc.

}  // namespace

void prepay_dear_entries(Reduction& reduction) {
  Instance& instance = reduction.instance;
  const MedianCost median(instance.cost);
  if (median.count == 0) return;
  for (const int terminal : instance.terminals) {
    Cost cheapest = kInfiniteCost;
    for (const int arc : instance.graph.in(terminal)) cheapest = std::min(cheapest, instance.cost[arc]);
    if (cheapest == kInfiniteCost || cheapest / kDearEntry < median.cost) continue;
    for (const int arc : instance.graph.in(terminal)) instance.cost[arc] -= cheapest;
    reduction.offset += cheapest;
  }
}

}  // namespace tiernet::steiner
