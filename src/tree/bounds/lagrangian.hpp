// The bound that scales to towns. Let f(c, a) say that customer c's path takes arc a, and g(c, a) that arc a
// is built to carry c. Every design has f <= g, so for any prices p >= 0 it costs at least
//
//     the sum, over the customers, of their cheapest path at p
//   + the sum, over the edges and facilities, of their least (cost - p g),
//
// plus what the rows add: cuts of the skeleton, and at most one arc into each state and of each group.
// docs/methods/tree.md has more.
#pragma once

#include <span>

#include "core/random.hpp"
#include "tree/bounds/buyers.hpp"
#include "tree/bounds/sellers.hpp"
#include "tree/goals/goal_prices.hpp"

namespace tiernet::tree {

struct PriceSettings {
  long blocks = 0;          ///< How many arcs the regions may have in all. By default it suits the problem.
  bool prices_drop = true;  ///< A certificate has no place for those prices.
};

class Lagrangian {
 public:
  /// `guide` solves the skeleton, and `design` has the arcs of a design. Either may be empty. If the set-up
  /// was stopped, the bound stays 0.
  Lagrangian(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
             std::span<const int> guide, std::span<const int> design, Random random, const Stop& stop,
             const PriceSettings& settings = {});

  /// Takes some steps and evaluates the bound. Returns the work done, in the workers' units.
  long advance(const Stop& stop);
  /// The best so far. Infinite if there is no design.
  double bound() const { return bound_; }
  /// Further steps would hardly move the bound.
  bool has_converged() const;
  /// Most of what it will prove has been proved.
  bool has_slowed() const;

  /// The bound at the centres as they are now, and what it rests on.
  double evaluate();
  const Families& families() const { return families_; }
  const BlockPrices& prices() const { return prices_; }
  const PricedRows& rows() const { return rows_; }
  /// What the best bound rests on.
  const Tangent& tangent() const { return tangent_; }

 private:
  void step();

  Families families_;
  std::vector<double> tolls_;
  BlockPrices prices_;
  DropPrices drops_;
  GoalPrices goals_;
  PricedRows rows_;
  Buyers buyers_;
  Sellers sellers_;
  std::vector<double> rewards_;  // By part, like the next.
  std::vector<float> bought_;
  double dearest_design_;
  double seconds_;  // That it has in all.
  Pace pace_;
  int steps_ = 0;
  double bound_on_terms_ = 0;  // As last evaluated.
  Tangent tangent_;
  double bound_ = 0;
  double bound_at_last_rise_ = 0;
  int steps_at_last_rise_ = 0;
};

}  // namespace tiernet::tree
