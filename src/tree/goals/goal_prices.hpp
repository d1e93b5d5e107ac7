#pragma once

#include <span>

#include "tree/goals/tangent.hpp"
#include "tree/goals/terms_control.hpp"

namespace tiernet::tree {

/// The multipliers of the budget and of the least served load in the Lagrangian bound.
class GoalPrices {
 public:
  explicit GoalPrices(const LimitedInstance& limited);

  const Terms& terms() const { return control_.terms(); }
  /// Pays each arc that leaves a customer out what its cost is above their worth on the present terms.
  void reward(std::span<double> rewards) const;
  /// The bound on the objective, from one on the problem with the present terms.
  double bound_from(double bound_on_terms) const {
    return Tangent{terms(), bound_on_terms}.bound_within(allowance_);
  }
  void note(std::span<const float> bought);
  /// Moves the terms by what has been noted since the last call.
  void steer(double bound_on_terms);

 private:
  const LimitedInstance& limited_;
  Allowance allowance_;
  TermsControl control_;
  double lost_prizes_ = 0;  // Added up over the steps, like the next.
  double lost_load_ = 0;
  int steps_ = 0;
};

}  // namespace tiernet::tree
