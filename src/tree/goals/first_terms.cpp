#include "tree/goals/first_terms.hpp"

#include <cmath>

#include "tree/design/annealer.hpp"
#include "tree/design/first_drafts.hpp"
#include "tree/goals/terms_control.hpp"

namespace tiernet::tree {
namespace {

constexpr double kCloseEnoughRatio = 1.01;
constexpr int kMostRatioHalvings = 20;  // Enough for the whole range of a double.
constexpr double kRangeOfLoadWorths = 1e9;

// The branches of a draft, each of which is kept only if it is worth what it costs there.
class Branches {
 public:
  explicit Branches(const Draft& draft) : draft_(draft), limited_(draft.limited()) {
    draft.list_branch(kRoot, top_down_);
  }

  struct Kept {
    double cost = 0;
    double worth = 0;
    double load = 0;
  };

  Kept kept_at(Terms terms) const {
    std::vector<Kept> kept(limited_.state_count());
    for (auto state = top_down_.rbegin(); *state != kRoot; ++state) {
      if (limited_.arc(draft_.arc_into(*state)).leaves_out()) continue;
      Kept& own = kept[*state];
      own.cost += draft_.own_cost(*state);
      if (limited_.is_terminal(*state)) {
        own.load = limited_.load(*state);
        own.worth = limited_.worth(*state, terms);
      }
      if (own.worth <= own.cost) continue;
      Kept& above = kept[draft_.parent(*state)];
      above = {above.cost + own.cost, above.worth + own.worth, above.load + own.load};
    }
    return kept[kRoot];
  }

 private:
  const Draft& draft_;
  const LimitedInstance& limited_;
  std::vector<int> top_down_;
};

// A point just above that at which `is_high` turns true.
template <class IsHigh>
double bisect_by_ratio(double low, double high, const IsHigh& is_high) {
  for (int halving = 0; halving < kMostRatioHalvings && high > kCloseEnoughRatio * low; ++halving) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (is_high(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace

void set_first_terms(LimitedInstance& limited, Random random, const Stop& stop) {
  const Allowance allowance = allowance_of(limited.problem());
  if (!allowance.is_set()) return;
  const double least_share = least_prize_share(limited);
  const double most_worth = most_load_worth(limited);
  limited.set_terms({1, most_worth});
  Annealer annealer(limited, Random(random.next()));
  const bool has_draft = annealer.start_from({place_along(limited, {}, {}, random, stop)}, stop);
  Terms terms;
  if (has_draft) {
    const Branches branches(annealer.draft());
    const auto overspends = [&](double share) { return branches.kept_at({share, 0}).cost > allowance.money; };
    if (overspends(1)) terms.prize_share = bisect_by_ratio(least_share, 1, overspends);
    const auto serves_enough = [&](double worth) {
      return limited.total_load() - branches.kept_at({terms.prize_share, worth}).load <= allowance.lost_load;
    };
    if (!serves_enough(0))
      terms.load_worth = bisect_by_ratio(most_worth / kRangeOfLoadWorths, most_worth, serves_enough);
  }
  limited.set_terms(terms);
}

}  // namespace tiernet::tree
