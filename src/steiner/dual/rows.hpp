#pragma once

#include <span>
#include <vector>

#include "steiner/reduce/reduction.hpp"

namespace tiernet::steiner {

/// A valid inequality `x(plus) - x(minus) >= least` over the arcs, with its dual value in cost units.
struct Row {
  std::vector<int> arcs;  ///< Plus first, then minus.
  int plus_count = 0;
  int least = 1;
  bool is_balance = false;  ///< Only these need the leaves to be terminals.
  double dual = 0;
  double mean_dual = 0;  ///< Over the last steps. It swings less, and so gives the better bound.
  /// The terminal that a cut surrounds, or the node of a reach or balance row, until the row is carried over.
  int node = -1;
  int idle = 0;  ///< For how many rounds its dual has been zero.

  std::span<const int> plus() const { return std::span(arcs).first(plus_count); }
  std::span<const int> minus() const { return std::span(arcs).subspan(plus_count); }
  bool is_cut() const { return least == 1; }
  double violation(std::span<const double> x) const;
};

/// The row that asks for one of the arcs.
inline Row cut_row(std::span<const int> arcs, double dual = 0, int terminal = -1) {
  return {{arcs.begin(), arcs.end()}, static_cast<int>(arcs.size()), 1, false, dual, dual, terminal};
}

/// The row that lets a node be entered once at most.
Row entry_row(const Digraph& graph, int node, double dual = 0);
/// The row that has a non-terminal left as often as it is entered.
Row balance_row(const Digraph& graph, int node, double dual = 0);

/// A solution costs at least `bound` plus the reduced costs of its arcs, which are all 0 or more.
struct DualBound {
  Cost bound = 0;
  std::vector<Cost> reduced_cost;
  double overdraft = 0;        ///< What the bound has lost because the duals were not feasible.
  bool rests_on_rows = false;  ///< Whether `lagrangian_bound` has counted the rows' duals.
};

/// The Lagrangian bound of the rows' mean duals, which need not be feasible. It is computed in whole numbers,
/// so it is exact whatever rounding went into the duals.
DualBound lagrangian_bound(const Instance& instance, std::span<const Row> rows);

}  // namespace tiernet::steiner
