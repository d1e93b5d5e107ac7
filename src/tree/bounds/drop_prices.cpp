#include "tree/bounds/drop_prices.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tiernet::tree {
namespace {

constexpr double kWidthOfBands = 1.15;   // The factor from one's least sum to its most.
constexpr double kNarrowestBand = 1e-5;  // Of all load.
constexpr double kCostShareOfDropStep = 0.1;
constexpr double kOwnShareOfDropStep = 0.2;
constexpr double kWidestMagnitude = 1e15;

// Drops are sold in single precision, whose range must hold these amounts and the product of any two.
bool suits_single_precision(const LimitedInstance& limited, double limit) {
  const auto is_moderate = [](double amount) {
    return amount > 1 / kWidestMagnitude && amount < kWidestMagnitude;
  };
  const double cost = limited.cost_of_first_ways();
  const auto suits = [&](double load) {
    return is_moderate(load) && is_moderate(cost / load) && is_moderate(cost / load / limit);
  };
  return is_moderate(limit) && is_moderate(cost) && suits(limited.total_load()) &&
         std::ranges::all_of(limited.terminals(), [&](int terminal) {
           return limited.load(terminal) == 0 || suits(limited.load(terminal));
         });
}

}  // namespace

DropPrices::DropPrices(const LimitedInstance& limited, const LoadRanges& ranges, const Families& families,
                       bool is_wanted)
    : families_(families),
      own_prices_(families.all.size()),
      prices_(families.all.size()),
      trial_rates_(prices_.size()),
      centre_rates_(prices_.size()) {
  for (int level = limited.problem().is_protected() ? 1 : 0; level < limited.problem().level_count();
       ++level) {
    const Catalogue& links = limited.links_of(level);
    const auto [least, most] = std::ranges::minmax(links.sizes(), {}, &Size::drop);
    const bool is_just_a_reach = links.drop_exponent() == 0 && least.drop == most.drop;
    if (links.limits_drop() && links.max_drop() > 0 && !is_just_a_reach) level_ = level;
  }
  if (!is_wanted || level_ < 0 || limited.total_load() == 0) return;
  limit_ = widened(limited.links_of(level_).max_drop());
  if (!suits_single_precision(limited, limit_)) return;
  list_bands(limited, ranges);
  drops_.assign(limited.arc_count(), 0);
  const double cost = limited.cost_of_first_ways();
  for (std::size_t index = 0; index < prices_.size(); ++index) {
    const std::vector<Family::Member>& members = families.all[index].members;
    for (std::size_t lane = 0; lane < members.size() && members[lane].family < 0; ++lane) {
      prices_[index].load += members[lane].load;
      own_prices_[index][lane] = {members[lane].load,
                                  kCostShareOfDropStep * cost * members[lane].load / limited.total_load()};
    }
    prices_[index].scale = kCostShareOfDropStep * cost * prices_[index].load / limited.total_load();
  }
}

void DropPrices::list_bands(const LimitedInstance& limited, const LoadRanges& ranges) {
  const Catalogue& links = limited.links_of(level_);
  const double unit = ranges.unit();
  for (double least = 0; least <= limited.total_load();) {
    double most = std::max(least * kWidthOfBands, kNarrowestBand * limited.total_load());
    if (unit > 0) most = std::max(least, std::floor(most / unit) * unit);
    if (links.drop_exponent() == 0) most = kNoLimit;
    bands_.push_back(
        {least, most * (1 + 1e-9), drop_factor(ranges.least_load(links, least), links.drop_exponent())});
    least = most + unit;
  }
  bands_.back().most_sum = kNoLimit;
}

int DropPrices::owner(int family, int lane) const {
  const int child = families_.all[family].members[lane].family;
  const int index = child < 0 ? family : child;
  return prices_[index].load > 0 ? index : -1;
}

// The rates are rounded to single precision, which may raise them.
double DropPrices::refund() const {
  double total = 0;
  for (const Price& price : prices_) total += price.centre;
  for (const auto& own : own_prices_) {
    for (const Price& price : own) total += price.centre;
  }
  return total * (1 + 1e-6);
}

void DropPrices::note_drop(int arc, double drop, float memory) {
  drops_[arc] += memory * (static_cast<float>(drop) - drops_[arc]);
}

void DropPrices::note_flow(int family, int lane, int arc, float share) {
  if (drops_[arc] == 0) return;
  own_prices_[family][lane].drop += share * drops_[arc] * own_prices_[family][lane].load;
  if (const int index = owner(family, lane); index >= 0)
    prices_[index].drop += share * drops_[arc] * families_.all[family].members[lane].load;
}

void DropPrices::step(Price& price, const Pace& pace) const {
  if (price.load == 0) return;
  const double excess = std::min(std::exchange(price.drop, 0) / (price.load * limit_) - 1, 1.0);
  const double length = pace.step * (price.scale + kOwnShareOfDropStep * price.centre);
  price.mean += pace.memory * (excess - price.mean);
  price.centre = std::max(0.0, price.centre + pace.drift * length * excess);
  price.trial = std::max(0.0, price.centre + length * price.mean);
}

void DropPrices::learn(const Pace& pace) {
  if (!is_in_use()) return;
  for (Price& price : prices_) step(price, pace);
  for (int family = 0; family < static_cast<int>(prices_.size()); ++family) {
    for (int lane = 0; lane < static_cast<int>(families_.all[family].members.size()); ++lane) {
      const int index = owner(family, lane);
      if (index < 0) continue;
      Price& own = own_prices_[family][lane];
      step(own, pace);
      const auto rate = [&](double Price::*amount) {
        const double shared = prices_[index].*amount / prices_[index].load;
        return static_cast<float>((shared + (own.load > 0 ? own.*amount / own.load : 0)) / limit_);
      };
      trial_rates_[family].lanes[lane] = rate(&Price::trial);
      centre_rates_[family].lanes[lane] = rate(&Price::centre);
    }
  }
}

}  // namespace tiernet::tree
