#include "tree/goals/goal_prices.hpp"

namespace tiernet::tree {
namespace {

constexpr TermsControl::Steps kStepsOfBound{.first = 0.02, .least = 0.002, .most = 0.1};

}  // namespace

GoalPrices::GoalPrices(const LimitedInstance& limited)
    : limited_(limited),
      allowance_(widened_allowance(limited.problem())),
      control_(limited, allowance_, kStepsOfBound) {}

void GoalPrices::reward(std::span<double> rewards) const {
  if (!allowance_.is_set()) return;
  for (const int terminal : limited_.terminals()) {
    if (const int arc = limited_.way_out(terminal); arc != kNoArc)
      rewards[arc] += limited_.arc(arc).cost - limited_.worth(terminal, terms());
  }
}

void GoalPrices::note(std::span<const float> bought) {
  if (!allowance_.is_set()) return;
  ++steps_;
  for (const int terminal : limited_.terminals()) {
    if (limited_.way_out(terminal) == kNoArc) continue;
    lost_prizes_ += bought[limited_.way_out(terminal)] * limited_.prize(terminal);
    lost_load_ += bought[limited_.way_out(terminal)] * limited_.load(terminal);
  }
}

void GoalPrices::steer(double bound_on_terms) {
  if (steps_ == 0) return;
  control_.steer(bound_on_terms - terms().worth(lost_prizes_, lost_load_) / steps_, lost_load_ / steps_);
  lost_prizes_ = lost_load_ = steps_ = 0;
}

}  // namespace tiernet::tree
