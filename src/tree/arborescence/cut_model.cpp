#include "tree/arborescence/cut_model.hpp"

#include <algorithm>
#include <cmath>

#include "tree/arborescence/heuristics.hpp"
#include "tree/arborescence/separation.hpp"
#include "tree/arborescence/tune.hpp"

namespace tiernet::arborescence {
namespace {

int node_column(const Instance& instance, int node) {
  return instance.graph.arc_count() + node;
}

std::vector<mip::Column> columns(const Instance& instance) {
  const Digraph& graph = instance.graph;
  std::vector<mip::Column> result;
  for (const int arc : graph.arcs()) {
    result.push_back({static_cast<double>(instance.cost[arc]), 0, graph.head(arc) == kRoot ? 0.0 : 1.0, 1});
  }
  for (const int node : graph.nodes()) result.push_back({0, instance.is_terminal(node) ? 1.0 : 0.0, 1, 2});
  return result;
}

std::vector<mip::Constraint> lasting_constraints(const Instance& instance) {
  std::vector<mip::Constraint> result;
  for (int node = kRoot + 1; node < instance.graph.node_count(); ++node) {
    mip::Constraint entered{{node_column(instance, node)}, {-1}, 0, 0};
    for (const int arc : instance.graph.in(node)) entered.add(arc, 1);
    result.push_back(std::move(entered));
  }
  return result;
}

// Where a row has most of the arcs into a node, the node's column and the other arcs say the same more
// sparsely.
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

std::vector<mip::Constraint> first_cuts(const Instance& instance, std::span<const Row> rows) {
  std::vector<mip::Constraint> result;
  for (const Row& row : rows) {
    if (row.dual <= 0) continue;
    mip::Constraint cut = sparse_form(instance, row);
    if (!cut.columns.empty()) result.push_back(std::move(cut));
  }
  return result;
}

}  // namespace

CutModel::CutModel(const Instance& instance, std::span<const Row> rows, Incumbent& incumbent, Random random)
    : instance_(instance),
      incumbent_(incumbent),
      random_(random),
      driver_(columns(instance), lasting_constraints(instance), first_cuts(instance, rows), *this) {}

Cost CutModel::bound() const {
  return static_cast<Cost>(std::clamp(driver_.bound(), 0.0, static_cast<double>(kInfiniteCost)));
}

double CutModel::cutoff() const {
  const Cost exact = incumbent_.cutoff();
  if (exact >= kInfiniteCost - 1) return mip::kInfinity;
  const auto rounded = static_cast<double>(exact);
  return static_cast<Cost>(rounded) < exact ? std::nextafter(rounded, mip::kInfinity) : rounded;
}

void CutModel::separate(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts) {
  std::vector<Row> rows;
  arborescence::separate(instance_, x.first(instance_.graph.arc_count()), {1e-3, (int)TUNE(LNEST, 3), true},
                         random_, stop, rows);
  for (const Row& row : rows) cuts.push_back(sparse_form(instance_, row));
}

void CutModel::find_solutions(std::span<const double> x, bool whole, const Stop& stop) {
  x = x.first(instance_.graph.arc_count());
  if (whole) {
    std::vector<int> arcs;
    for (const int arc : instance_.graph.arcs()) {
      if (x[arc] > 0.5) arcs.push_back(arc);
    }
    incumbent_.offer(extract_solution(instance_, arcs));
  } else if (++calls_ < 50 || calls_ % 8 == 0) {
    incumbent_.offer(guided_solution(instance_, x, random_, stop));
  }
}

}  // namespace tiernet::arborescence
