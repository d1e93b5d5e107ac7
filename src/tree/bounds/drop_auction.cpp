#include "tree/bounds/drop_auction.hpp"

#include <algorithm>

#include "core/vectors.hpp"

namespace tiernet::tree {
namespace {

constexpr int kMostWorthsTried = 12;
// More counts as this much, which only lowers the bound, so that no product with a rate overflows.
constexpr double kMostPricedDrop = 1e18;
constexpr double kSingleRounding = 1.2e-7;  // Of one operation in single precision, with room to spare.

}  // namespace

void DropAuction::clear() {
  count_ = 0;
  weightless_ = highest_rate_ = 0;
  load_ = 0;
  for (auto* list : {&rates_, &loads_, &drop_rates_}) list->clear();
  slots_.clear();
  weightless_slots_.clear();
}

void DropAuction::add(float price, float load, float drop_rate, int slot) {
  if (load == 0) {
    weightless_ += price;
    weightless_slots_.push_back(slot);
    return;
  }
  const int lane = count_++ % kLanes;
  if (lane == 0) {
    for (auto* list : {&rates_, &loads_, &drop_rates_}) list->emplace_back();
  }
  rates_.back().lanes[lane] = price / load;
  loads_.back().lanes[lane] = load;
  drop_rates_.back().lanes[lane] = drop_rate;
  highest_rate_ = std::max(highest_rate_, price / load);
  load_ += load;
  slots_.push_back(slot);
}

TIERNET_WIDE_VECTORS DropAuction::Trial DropAuction::try_worth(const Choice& choice, float worth) const {
  Lanes surplus{};
  Lanes load{};
  const float least = choice.rate + worth;
  for (std::size_t index = 0; index < rates_.size(); ++index) {
    const Lanes beyond = rates_[index].lanes - choice.drop * drop_rates_[index].lanes - least;
    const Lanes paying = beyond > 0 ? loads_[index].lanes : 0;
    surplus += paying * beyond;
    load += paying;
  }
  Trial trial{.worth = worth};
  for (int lane = 0; lane < kLanes; ++lane) {
    trial.surplus += surplus[lane];
    trial.load += load[lane];
  }
  return trial;
}

// The bound is convex in the worth, so the next worth is where the tangents at the two ends meet. It gives up
// once the earnings are known to be of no use.
float DropAuction::earnings(Choice& choice, float of_no_use, float precision) const {
  Trial& low = choice.low;
  Trial& high = choice.high;
  high = low = try_worth(choice, 0);
  if (low.load <= choice.room) return low.surplus;
  high = {.worth = highest_rate_};
  float least = std::min(low.surplus, high.worth * choice.room);
  for (int tries = 0; tries < kMostWorthsTried && least > of_no_use; ++tries) {
    const float paid_at_low = low.surplus + low.worth * low.load;
    const float paid_at_high = high.surplus + high.worth * high.load;
    const float worth =
        std::clamp((paid_at_low - paid_at_high) / (low.load - high.load), low.worth, high.worth);
    if (least - (paid_at_high + worth * (choice.room - high.load)) <= precision * least) break;
    const Trial trial = try_worth(choice, worth);
    least = std::min(least, trial.surplus + worth * choice.room);
    (trial.load > choice.room ? low : high) = trial;
  }
  return least;
}

DropAuction::Outcome DropAuction::choose(const LimitedArc& link, std::span<const SummedSize> sizes,
                                         std::span<const DropPrices::LoadBand> bands, double least_sum,
                                         double most_sum, double toll, float precision) {
  Outcome best;
  const float all = try_worth({}, 0).surplus;
  // A band beyond the bidders' load has no more to earn than the one below it, and drops more.
  const auto last =
      std::ranges::lower_bound(bands, std::max(least_sum, std::min(most_sum, load_ * (1 + 1e-6))), {},
                               &DropPrices::LoadBand::most_sum);
  for (auto band = last; band->most_sum >= least_sum * (1 - 1e-9); --band) {
    for (const SummedSize& each : sizes) {
      const double cost = link.length * each.size.cost;
      if (each.most_sum * (1 + 1e-9) < band->least_sum || cost - all >= best.value) continue;
      const double room = std::min({band->most_sum, each.most_sum, most_sum, 2 * load_});
      const double drop = std::min(link.length * each.size.drop * band->factor, kMostPricedDrop);
      Choice choice{.drop = static_cast<float>(drop),
                    .rate = static_cast<float>(link.length * each.size.load_cost * each.load_per_sum - toll),
                    .room = static_cast<float>(room),
                    .low = {},
                    .high = {}};
      const double value = cost - earnings(choice, static_cast<float>(cost - best.value), precision);
      if (value >= best.value) continue;
      best = {value, cost, choice.drop};
      best_ = choice;
    }
    if (band == bands.begin()) break;
  }
  const auto roundings = static_cast<double>(rates_.size() + weightless_slots_.size()) + 2 * kLanes;
  best.value -= weightless_ + roundings * kSingleRounding * (all + weightless_);
  return best;
}

void DropAuction::shares(std::vector<LaneBlock>& carried) const {
  const float between = best_.low.load - best_.high.load;
  const float part = between > 0 ? std::clamp((best_.room - best_.high.load) / between, 0.0F, 1.0F) : 0;
  for (int index = 0; index < count_; ++index) {
    const float rate = rates_[index / kLanes].lanes[index % kLanes] -
                       best_.drop * drop_rates_[index / kLanes].lanes[index % kLanes] - best_.rate;
    carried[slots_[index] / kLanes].lanes[slots_[index] % kLanes] = rate > best_.high.worth  ? 1
                                                                    : rate > best_.low.worth ? part
                                                                                             : 0;
  }
  for (const int slot : weightless_slots_) carried[slot / kLanes].lanes[slot % kLanes] = 1;
}

}  // namespace tiernet::tree
