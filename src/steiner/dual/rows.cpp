#include "steiner/dual/rows.hpp"

#include <algorithm>
#include <cassert>

namespace tiernet::steiner {

double Row::violation(std::span<const double> x) const {
  double missing = least;
  for (const int arc : plus()) missing -= x[arc];
  for (const int arc : minus()) missing += x[arc];
  return missing;
}

Row entry_row(const Digraph& graph, int node, double dual) {
  Row row{{}, 0, -1, false, dual, dual};
  for (const int arc : graph.in(node)) row.arcs.push_back(arc);
  return row;
}

Row balance_row(const Digraph& graph, int node, double dual) {
  const std::span<const int> exits = graph.out(node);
  Row row{{exits.begin(), exits.end()}, static_cast<int>(exits.size()), 0, true, dual, dual, node};
  for (const int arc : graph.in(node)) row.arcs.push_back(arc);
  return row;
}

DualBound lagrangian_bound(const Instance& instance, std::span<const Row> rows) {
  const Digraph& graph = instance.graph;
  DualBound result{0, instance.cost};
  double total = 0;
  for (const Row& row : rows) total += row.mean_dual;
  // Duals diverge on an infeasible instance. Leaving them out is valid, and nothing below can overflow.
  result.rests_on_rows = total < static_cast<double>(kInfiniteCost) / 2;
  if (result.rests_on_rows) {
    for (const Row& row : rows) {
      const auto dual = static_cast<Cost>(row.mean_dual);
      if (dual <= 0) continue;
      result.bound += dual * row.least;
      for (const int arc : row.plus()) result.reduced_cost[arc] -= dual;
      for (const int arc : row.minus()) result.reduced_cost[arc] += dual;
    }
  }
  // A terminal is entered exactly once and any other node at most once, so only the least reduced cost
  // counts.
  for (int node = kRoot + 1; node < graph.node_count(); ++node) {
    Cost least = instance.is_terminal(node) && graph.in(node).size() > 0 ? kInfiniteCost : 0;
    for (const int arc : graph.in(node)) least = std::min(least, result.reduced_cost[arc]);
    for (const int arc : graph.in(node)) result.reduced_cost[arc] -= least;
    result.overdraft -= static_cast<double>(std::min<Cost>(least, 0));
    result.bound = std::clamp(result.bound + least, -kInfiniteCost, kInfiniteCost);
    if (result.bound == -kInfiniteCost) return {0, instance.cost};
  }
  for (const int arc : graph.in(kRoot)) result.reduced_cost[arc] = instance.cost[arc];
  assert(std::ranges::all_of(result.reduced_cost, [](Cost cost) { return cost >= 0; }));
  return result;
}

}  // namespace tiernet::steiner
