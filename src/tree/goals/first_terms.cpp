#include "tree/goals/first_terms.hpp"

#include <cmath>

#include "tree/design/annealer.hpp"
#include "tree/goals/terms_control.hpp"

namespace tiernet::tree {
namespace {

constexpr long kGuessingStepsPerState = 150;
constexpr double kCloseEnoughRatio = 1.02;
constexpr double kRangeOfLoadWorths = 1e9;

// The point between the two at which `is_high` turns true.
template <class IsHigh>
double bisect_by_ratio(double low, double high, const Stop& stop, const IsHigh& is_high) {
  while (high > kCloseEnoughRatio * low && !stop.requested()) {
    const double middle = std::sqrt(low * high);
    (is_high(middle) ? high : low) = middle;
  }
  return std::sqrt(low * high);
}

}  // namespace

Terms first_terms(const LimitedInstance& limited, Random random, const Stop& stop) {
  const Allowance allowance = allowance_of(limited.problem());
  if (!allowance.is_set()) return {};
  Annealer annealer(limited, random);
  annealer.aim_at({{1, most_load_worth(limited)}});
  if (!annealer.start_from({}, stop)) return {};
  annealer.serve_all(stop);
  annealer.improve(kGuessingStepsPerState * limited.state_count(), stop.portion(0.5));
  const Layout full = annealer.draft().layout();
  Draft draft(limited);
  Shedder shedder(draft);
  const auto score_at = [&](Terms terms) {
    draft.start_from(full);
    shedder.shed({.aim = {terms}});
    return draft.score();
  };
  Terms terms;
  const auto overspends = [&](double share) { return score_at({share, 0}).cost > allowance.money; };
  if (overspends(1)) terms.prize_share = bisect_by_ratio(least_prize_share(limited), 1, stop, overspends);
  const auto serves_enough = [&](double worth) {
    return score_at({terms.prize_share, worth}).lost_load <= allowance.lost_load;
  };
  const double most = most_load_worth(limited);
  if (!serves_enough(0))
    terms.load_worth = bisect_by_ratio(most / kRangeOfLoadWorths, most, stop, serves_enough);
  return terms;
}

}  // namespace tiernet::tree
