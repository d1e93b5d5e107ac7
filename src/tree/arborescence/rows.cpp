#include "tree/arborescence/rows.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/random.hpp"
#include "graph/marks.hpp"

namespace tiernet::arborescence {

double Row::violation(std::span<const double> x) const {
  double missing = least;
  for (const int arc : plus()) missing -= x[arc];
  for (const int arc : minus()) missing += x[arc];
  return missing;
}

DualBound lagrangian_bound(const Instance& instance, std::span<const Row> rows) {
  const Digraph& graph = instance.graph;
  DualBound result{0, instance.cost};
  double total = 0;
  for (const Row& row : rows) total += row.dual;
  // Duals diverge on an infeasible instance. Leaving them out is valid, and nothing below can overflow.
  if (total < static_cast<double>(kInfiniteCost) / 2) {
    for (const Row& row : rows) {
      const auto dual = static_cast<Cost>(row.dual);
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
    result.bound = std::clamp(result.bound + least, -kInfiniteCost, kInfiniteCost);
    if (result.bound == -kInfiniteCost) return {0, instance.cost};
  }
  for (const int arc : graph.in(kRoot)) result.reduced_cost[arc] = instance.cost[arc];
  return result;
}

std::vector<std::vector<Row>> carry_cuts(std::span<const Row> rows, int arc_count, std::span<const int> fixed,
                                         std::span<const Reduction> parts) {
  std::vector<int> first_arc;  // The parts' arcs are numbered through.
  std::vector<int> part_of;
  for (int part = 0; part < static_cast<int>(parts.size()); ++part) {
    first_arc.push_back(static_cast<int>(part_of.size()));
    part_of.resize(part_of.size() + parts[part].origins.size(), part);
  }
  const Lists heirs = Lists::gather(arc_count, [&](const auto& put) {
    for (int arc = 0; arc < static_cast<int>(part_of.size()); ++arc) {
      for (const int origin : parts[part_of[arc]].origins[arc - first_arc[part_of[arc]]]) put(origin, arc);
    }
  });
  std::vector<char> is_fixed(arc_count, 0);
  for (const int arc : fixed) is_fixed[arc] = 1;

  std::vector<std::vector<Row>> carried(parts.size());
  // Cuts that differed only in removed arcs become one. A collision of keys would move a dual, which is
  // harmless.
  std::unordered_map<std::uint64_t, std::pair<int, int>> known;
  Marks listed(static_cast<int>(part_of.size()));
  std::vector<int> arcs;
  for (const Row& row : rows) {
    if (!row.is_cut() ||
        std::any_of(row.arcs.begin(), row.arcs.end(), [&](int arc) { return is_fixed[arc]; })) {
      continue;
    }
    arcs.clear();
    listed.clear();
    std::uint64_t key = 0;
    for (const int origin : row.arcs) {
      for (const int arc : heirs[origin]) {
        if (!listed.add(arc)) continue;
        arcs.push_back(arc);
        key += Random(arc).next();
      }
    }
    if (arcs.empty()) continue;
    const int part = part_of[arcs.front()];
    if (std::any_of(arcs.begin(), arcs.end(), [&](int arc) { return part_of[arc] != part; })) continue;
    const auto [place, is_new] = known.try_emplace(key, part, static_cast<int>(carried[part].size()));
    if (is_new) {
      for (int& arc : arcs) arc -= first_arc[part];
      carried[part].push_back(cut_row(arcs));
    }
    carried[place->second.first][place->second.second].dual += row.dual;
  }
  return carried;
}

}  // namespace tiernet::arborescence
