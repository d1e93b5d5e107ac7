// The multipliers of the budget B and of the most load A that may be left out. For terms with a prize share s
// from 0 to 1 and a load worth w, every design within both limits has
//
//   s * objective  >=  (build cost + what its lost customers are worth) - (1 - s) * B - w * A,
//
// and the bracket is the objective of a problem with neither limit, which the other prices bound.
#pragma once

#include <span>

#include "tree/goals/terms_control.hpp"

namespace tiernet::tree {

class GoalPrices {
 public:
  /// Unless `is_wanted`, the terms stay those of the instance.
  GoalPrices(const LimitedInstance& limited, bool is_wanted);

  const Terms& terms() const { return control_.terms(); }
  /// Pays each arc that leaves a customer out what its cost is above their worth on the present terms.
  void reward(std::span<double> rewards) const;
  /// The bound on the objective, from one on the problem with the present terms.
  double bound_from(double bound_on_terms) const;
  void note(std::span<const float> bought);
  /// Moves the terms by what has been noted since the last call.
  void steer(double bound_on_terms);

 private:
  const LimitedInstance& limited_;
  Allowance allowance_;
  bool is_steered_;
  TermsControl control_;
  double lost_prizes_ = 0;  // Added up over the steps, like the next.
  double lost_load_ = 0;
  int steps_ = 0;
};

}  // namespace tiernet::tree
