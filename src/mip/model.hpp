// What a problem gives the branch-cut-and-price driver, besides its first columns and rows.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "mip/linear_program.hpp"

namespace tiernet::mip {

/// The whole columns must settle a solution and its cost; continuous ones only describe it. The driver never
/// decides that a point is a solution: the model does, exactly, and keeps the best.
class Model {
 public:
  virtual ~Model() = default;
  /// Solutions that cost more than this are not wanted. It never rises.
  virtual double cutoff() const = 0;
  /// Appends constraints that `x` violates and that hold in the whole search tree.
  virtual void separate(std::span<const double> x, const Stop& stop, std::vector<Constraint>& cuts) = 0;
  /// Looks for solutions near `x`. If `whole`, it must find one that is no dearer than x, if x is one.
  /// That must follow from the whole columns alone: where the LP has failed, the others are not known.
  virtual void find_solutions(std::span<const double> x, bool whole, const Stop& stop) = 0;
};

/// For models with too many columns to list. The columns that it generates are continuous, and numbered on
/// from the last; it branches on them by decisions of its own, which it names by numbers of 0 or more.
class Pricer {
 public:
  struct Proof {
    /// A lower bound, 0 or less, on the sum of reduced cost times value over the columns that the LP lacks,
    /// in any wanted solution of this node. Left as it is by a heuristic search.
    double missing = -kInfinity;
    /// A bound on the node found in another way, such as from smoothed duals.
    double bound = -kInfinity;
  };

  virtual ~Pricer() = default;
  /// The search moves to a node with these decisions, oldest first.
  virtual void enter(std::span<const int> decisions) = 0;
  /// Whether the node's decisions leave a column of the LP usable.
  virtual bool allows(int column) const = 0;
  /// Appends columns that the node allows, of negative reduced cost under `lp.duals()`. It may append none
  /// only after an exact search, or when stopped. Without `with_costs` the LP is infeasible, the duals are a
  /// ray, and costs count as zero. An upper bound that can bind lets a column be found twice: give a loose
  /// one.
  virtual Proof price(const LinearProgram& lp, bool with_costs, const Stop& stop,
                      std::vector<NewColumn>& columns) = 0;
  /// Two decisions that divide the node's solutions and both exclude `x`, the one to try first first. None if
  /// the generated columns need no branching. It is asked once the whole columns are whole.
  virtual std::optional<std::array<int, 2>> split(std::span<const double> x) = 0;

  struct Remainder {
    /// They divide the node's solutions, and the first keeps `x`.
    std::optional<std::array<int, 2>> decisions;
    bool is_settled = false;  ///< The node holds no solution but `x`.
  };
  /// Asked where rounding keeps a node open although `x` needs no branching and all whole columns are fixed.
  /// With neither answer, the node's bound stays in the bound of the search.
  virtual Remainder split_blindly(std::span<const double> /*x*/) { return {}; }
};

/// How long to cut before branching. A round is weak if it closes less than a share of the node's gap.
struct Tactics {
  double root_share = 0.003;
  int weak_root_rounds = 12;
  double node_share = 0.03;
  int weak_node_rounds = 2;
  int slack_solves_before_drop = 6;
  int most_probes = 10;       ///< Columns tried by strong branching at one node.
  bool costs_cancel = false;  ///< Revenues offset costs, so the size of a bound says nothing of the gap.
  double typical_cost = 0;    ///< See LinearProgram.
};

}  // namespace tiernet::mip
