#include "tree/design/drop_front.hpp"

#include <algorithm>
#include <cmath>

#include "core/vectors.hpp"

namespace tiernet::tree {
namespace {

constexpr int kLastLane = kLanes - 1;
constexpr double kWidestSpanOfRates = 300;

// Adds the extra cost at which the front keeps within each of `limits`.
[[gnu::always_inline]] inline void add_extra_at(const DropFront& front, const Lanes& limits, Lanes& extra) {
  for (int lane = 0; lane < kLastLane; ++lane) {
    const float saved = front.drop[lane] - front.drop[lane + 1];
    if (!(saved > 0)) continue;
    Lanes needed = front.drop[lane] - limits;
    needed = needed > 0 ? needed : 0;
    needed = needed < saved ? needed : saved;
    extra += needed * ((front.extra[lane + 1] - front.extra[lane]) / saved);
  }
}

}  // namespace

TIERNET_WIDE_VECTORS void DropFront::merge(const DropFront& other) {
  if (other.drop[0] <= drop[kLastLane]) return;
  if (drop[0] <= other.drop[kLastLane]) {
    *this = other;
    return;
  }
  DropFront both{drop > other.drop ? drop : other.drop, {}};
  add_extra_at(*this, both.drop, both.extra);
  add_extra_at(other, both.drop, both.extra);
  *this = both;
}

double DropFront::extra_within(double limit) const {
  if (drop[0] <= limit) return 0;
  Lanes cost{};
  add_extra_at(*this, Lanes{} + static_cast<float>(limit), cost);
  return cost[0];
}

// The rates span those at which a full size gives way to the next.
DropRates::DropRates(const Catalogue& links, double total_load) : links_(&links) {
  const std::span<const Size> sizes = links.sizes();
  double lowest = kNoLimit;
  double highest = 0;
  for (const Size& size : sizes) {
    const double load = std::min(size.capacity, total_load);
    double rate = kNoLimit;
    for (const Size& other : sizes) {
      const double saved = (size.drop - other.drop) * drop_factor(load, links.drop_exponent());
      const double extra = other.cost_at(load) - size.cost_at(load);
      if (other.capacity >= load && saved > 0 && extra > 0) rate = std::min(rate, extra / saved);
    }
    if (rate == kNoLimit) continue;
    lowest = std::min(lowest, rate);
    highest = std::max(highest, rate);
  }
  if (highest == 0) lowest = highest = 1;
  const double span = std::min(4 * highest / lowest, kWidestSpanOfRates);
  for (int lane = 1; lane < kLastLane; ++lane)
    rates_[lane] = static_cast<float>(1.5 * lowest * std::pow(span, (lane - 1.0) / (kLastLane - 2)));
  for (std::size_t first = 0; first < sizes.size(); ++first) {
    least_drop_from_.push_back(
        static_cast<int>(std::ranges::min_element(sizes.subspan(first), {}, &Size::drop) - sizes.begin()));
  }
}

TIERNET_WIDE_VECTORS void DropRates::extend(DropFront& front, double length, double load) const {
  const std::span<const Size> sizes = links_->sizes();
  const int first = links_->first_holding(load);
  const Size& cheapest = links_->cheapest(load);
  const double factor = drop_factor(load, links_->drop_exponent());
  const double least_cost = cheapest.cost_at(load);
  Lanes drop = Lanes{} + static_cast<float>(cheapest.drop * factor);
  Lanes extra{};
  Lanes value = rates_ * drop;
  for (const Size& size : sizes.subspan(first)) {
    const auto own_extra = static_cast<float>(size.cost_at(load) - least_cost);
    if (own_extra > value[kLastLane - 1]) continue;
    const auto own_drop = static_cast<float>(size.drop * factor);
    const Lanes own_value = own_extra + rates_ * own_drop;
    const LaneIndices is_better = own_value < value;
    drop = is_better ? own_drop : drop;
    extra = is_better ? own_extra : extra;
    value = is_better ? own_value : value;
  }
  const Size& best = sizes[least_drop_from_[first]];
  drop[kLastLane] = static_cast<float>(best.drop * factor);
  extra[kLastLane] = static_cast<float>(best.cost_at(load) - least_cost);
  front.drop += drop * static_cast<float>(length);
  front.extra += extra * static_cast<float>(length);
}

}  // namespace tiernet::tree
