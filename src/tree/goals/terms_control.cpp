#include "tree/goals/terms_control.hpp"

#include <cmath>

namespace tiernet::tree {
namespace {

constexpr double kStrideGrowth = 1.25;
constexpr double kStrideShrinking = 0.5;
constexpr double kNegligibleShare = 1e-3;  // Of what the cheapest ways cost.
constexpr double kMostWorthOverUsual = 1e6;

double usual_load_worth(const LimitedInstance& limited) {
  const double cost = limited.cost_of_first_ways();
  return cost_per(cost > 0 ? cost : 1, limited.total_load());
}

}  // namespace

double least_prize_share(const LimitedInstance& limited) {
  const double cost = limited.cost_of_first_ways();
  return kNegligibleShare * std::min(1.0, (cost > 0 ? cost : 1) / std::max(limited.total_prize(), 1.0));
}

double most_load_worth(const LimitedInstance& limited) {
  return kMostWorthOverUsual * usual_load_worth(limited);
}

TermsControl::TermsControl(const LimitedInstance& limited, Allowance allowance, Steps steps)
    : allowance_(allowance),
      steps_(steps),
      terms_(limited.terms()),
      least_prize_share_(least_prize_share(limited)),
      small_load_worth_(usual_load_worth(limited) / 10),
      money_{steps.first},
      load_{steps.first} {}

double TermsControl::step(Stride& stride, bool rises) const {
  const int direction = rises ? 1 : -1;
  if (stride.direction != 0)
    stride.length *= direction == stride.direction ? kStrideGrowth : kStrideShrinking;
  stride = {std::clamp(stride.length, steps_.least, steps_.most), direction};
  return std::exp(direction * stride.length);
}

void TermsControl::steer(double built, double lost_load) {
  if (allowance_.money != kNoLimit) {
    terms_.prize_share =
        std::clamp(terms_.prize_share * step(money_, built < allowance_.money), least_prize_share_, 1.0);
  }
  if (allowance_.lost_load != kNoLimit) {
    // The small amount lets the price leave 0, and come back to it.
    const double raised =
        (terms_.load_worth + small_load_worth_) * step(load_, lost_load > allowance_.lost_load);
    terms_.load_worth = std::clamp(raised - small_load_worth_, 0.0, kMostWorthOverUsual * small_load_worth_);
  }
}

}  // namespace tiernet::tree
