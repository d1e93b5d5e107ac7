// The search under a budget or a least served load. It anneals with the terms alone, which lets each region
// find its best whatever the others spend. It then fits the draft to the allowance, and anneals within that.
#pragma once

#include <functional>

#include "tree/design/annealer.hpp"
#include "tree/goals/terms_control.hpp"

namespace tiernet::tree {

class GoalSearch {
 public:
  /// `publish` is called whenever the draft may be worth offering.
  GoalSearch(const LimitedInstance& limited, Annealer& annealer, std::function<void()> publish);

  /// Anneals with the terms alone, and steers them by the result.
  void roam(long steps, const Stop& stop);
  /// Fits the draft to the allowance, and anneals within that. The annealer then aims at the terms again.
  void fit(long steps, const Stop& stop);
  /// A draft only estimates some costs. This says how much dearer it has turned out to be.
  void note_underestimate(double amount);

 private:
  Annealer& annealer_;
  std::function<void()> publish_;
  const Allowance allowance_;
  TermsControl control_;
  double underestimate_ = 0;
};

}  // namespace tiernet::tree
