#include "steiner/dual/cut_form.hpp"

#include <algorithm>
#include <cmath>

#include "steiner/dual/separation.hpp"

namespace tiernet::steiner {
namespace {

int node_column(const Instance& instance, int node) {
  return instance.graph.arc_count() + node;
}

}  // namespace

std::vector<mip::Column> cut_columns(const Instance& instance) {
  const Digraph& graph = instance.graph;
  std::vector<mip::Column> result;
  for (const int arc : graph.arcs()) {
    result.push_back({static_cast<double>(instance.cost[arc]), 0, graph.head(arc) == kRoot ? 0.0 : 1.0, 1});
  }
  for (const int node : graph.nodes()) result.push_back({0, instance.is_terminal(node) ? 1.0 : 0.0, 1, 2});
  return result;
}

std::vector<mip::Constraint> entry_constraints(const Instance& instance) {
  std::vector<mip::Constraint> result;
  for (int node = kRoot + 1; node < instance.graph.node_count(); ++node) {
    mip::Constraint entered{{node_column(instance, node)}, {-1}, 0, 0};
    for (const int arc : instance.graph.in(node)) entered.add(arc, 1);
    result.push_back(std::move(entered));
  }
  return result;
}

mip::Constraint sparse_form(const Instance& instance, const Row& row) {
  const Digraph& graph = instance.graph;
  std::vector<std::pair<int, int>> entries;
  for (const int arc : row.plus()) entries.emplace_back(arc, 1);
  for (const int arc : row.minus()) entries.emplace_back(arc, -1);
  std::sort(entries.begin(), entries.end());
  mip::Constraint result{{}, {}, static_cast<double>(row.least), mip::kInfinity};
  for (auto first = entries.begin(); first != entries.end();) {
    const int node = graph.head(first->first);
    const int sign = first->second;
    const auto last =
        std::find_if(first, entries.end(), [&](auto entry) { return graph.head(entry.first) != node; });
    const bool one_sign = std::all_of(first, last, [&](auto entry) { return entry.second == sign; });
    const bool is_terminal = instance.is_terminal(node);
    if (node == kRoot || !one_sign || 2 * (last - first) <= graph.in(node).size() + (is_terminal ? 0 : 1)) {
      for (; first != last; ++first) result.add(first->first, first->second);
      continue;
    }
    if (is_terminal) {
      result.lower -= sign;
    } else {
      result.add(node_column(instance, node), sign);
    }
    for (const int arc : graph.in(node)) {
      if (first != last && first->first == arc) {
        ++first;
      } else {
        result.add(arc, -sign);
      }
    }
  }
  return result;
}

void separate_cut_form(const Instance& instance, std::span<const double> x, Random& random, const Stop& stop,
                       std::vector<mip::Constraint>& cuts) {
  std::vector<Row> rows;
  separate(instance, x.first(instance.graph.arc_count()), {1e-3, 3, true}, random, stop, rows);
  for (const Row& row : rows) cuts.push_back(sparse_form(instance, row));
}

double cutoff_for_driver(Cost cutoff) {
  if (cutoff >= kInfiniteCost - 1) return mip::kInfinity;
  const auto rounded = static_cast<double>(cutoff);
  return static_cast<Cost>(rounded) < cutoff ? std::nextafter(rounded, mip::kInfinity) : rounded;
}

Cost bound_in_ticks(double bound) {
  return static_cast<Cost>(std::clamp(bound, 0.0, static_cast<double>(kInfiniteCost)));
}

}  // namespace tiernet::steiner
