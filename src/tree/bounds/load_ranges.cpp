#include "tree/bounds/load_ranges.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tree/protection/spur_load.hpp"

namespace tiernet::tree {
namespace {

constexpr double kLargestWholeLoad = 1e9;
constexpr double kUnusable = -1;
constexpr double kSumRounding = 1e-10;  // Of a sum of loads, relative to it.

double common_unit(std::span<const double> loads) {
  if (loads.empty() || loads.front() == loads.back()) return loads.empty() ? 1 : loads.front();
  long unit = 0;
  for (const double load : loads) {
    if (load != std::floor(load) || load > kLargestWholeLoad) return 0;
    unit = std::gcd(unit, static_cast<long>(load));
  }
  return static_cast<double>(unit);
}

// A share of a customer counts with that share of their load, and of its power.
Draw part_of(const LoadRule& rule, double load, double share) {
  return {share * load, share > 0 ? load * std::pow(share, 1 / rule.power()) : 0};
}

}  // namespace

std::vector<double> dominated_loads(const LimitedInstance& limited, const Dominators& dominators) {
  std::vector<double> loads(limited.state_count(), 0);
  std::vector<int> waiting(limited.state_count(), 0);
  for (const int state : limited.graph().nodes()) {
    loads[state] = limited.load(state);
    if (dominators.parent(state) >= 0) ++waiting[dominators.parent(state)];
  }
  for (int state : limited.graph().nodes()) {
    for (; waiting[state] == 0 && dominators.parent(state) >= 0; state = dominators.parent(state)) {
      waiting[state] = -1;
      loads[dominators.parent(state)] += loads[state];
      --waiting[dominators.parent(state)];
    }
  }
  return loads;
}

LoadRanges::LoadRanges(const LimitedInstance& limited)
    : limited_(limited), spur_sum_(most_spur_load(limited)) {
  double lightest = kNoLimit;
  for (const int terminal : limited.terminals()) {
    if (limited.load(terminal) > 0) loads_.push_back(limited.load(terminal));
    if (limited.is_customer(terminal)) lightest = std::min(lightest, limited.load(terminal));
  }
  std::ranges::sort(loads_);
  unit_ = common_unit(loads_);
  for (int level = 0; level < limited.problem().level_count(); ++level) {
    const Catalogue& links = limited.links_of(level);
    const double drop = std::ranges::min(links.sizes(), {}, &Size::drop).drop *
                        drop_factor(lightest == kNoLimit ? 0 : lightest, links.drop_exponent());
    reach_.push_back(
        widened(std::min(limited.problem().reach(level), drop > 0 ? links.max_drop() / drop : kNoLimit)));
  }
  sum_up_sizes();
  bound_arcs();
  if (!limited.problem().is_protected()) return;
  // The bounds send customers along spare links too, where their load costs nothing.
  for (SummedSize& size : sizes_[LimitedInstance::link_catalogue(0)]) size.load_per_sum = 0;
}

double LoadRanges::least_load(const Catalogue& catalogue, double sum) const {
  const LoadRule& rule = catalogue.rule();
  if (rule.is_plain_sum()) return sum;
  Draw draw;
  for (const double load : loads_) {
    const double share = (sum - draw.sum) / load;
    if (share <= kSumRounding) break;
    draw = rule.merge(draw, part_of(rule, load, std::min(share, 1.0)));
  }
  return rule.load(draw);
}

double LoadRanges::most_sum_within(const Catalogue& catalogue, double capacity) const {
  const LoadRule& rule = catalogue.rule();
  const double room = widened(capacity);
  Draw draw;
  for (const double load : loads_) {
    if (const Draw more = rule.merge(draw, Draw::of(load)); rule.load(more) <= room) {
      draw = more;
      continue;
    }
    // Not even the lightest fits. A share of them could be so small that the LP fails on it.
    if (draw.sum == 0) return 0;
    double fits = 0;
    double too_much = 1;
    for (int halving = 0; halving < 40; ++halving) {
      const double share = (fits + too_much) / 2;
      (rule.load(rule.merge(draw, part_of(rule, load, share))) <= room ? fits : too_much) = share;
    }
    const double sum = (draw.sum + too_much * load) * (1 + kSumRounding);
    return unit_ > 0 ? std::floor(sum / unit_) * unit_ : sum;
  }
  return kNoLimit;
}

void LoadRanges::sum_up_sizes() {
  for (const Catalogue& catalogue : limited_.catalogues()) {
    std::vector<SummedSize>& sizes = sizes_.emplace_back();
    const LoadRule& rule = catalogue.rule();
    for (const Size& size : catalogue.sizes()) {
      SummedSize& summed = sizes.emplace_back(SummedSize{size, kNoLimit, 1});
      if (size.capacity != kNoLimit) summed.most_sum = most_sum_within(catalogue, size.capacity);
      if (rule.is_plain_sum() || loads_.empty()) continue;
      // The norm of n loads is at least their sum times n to the power of minus the exponent (Hölder).
      const double count =
          std::clamp(summed.most_sum / loads_.front(), 1.0, static_cast<double>(loads_.size()));
      summed.load_per_sum = rule.floor() + (1 - rule.floor()) * std::pow(count, 1 / rule.power() - 1);
    }
  }
}

void LoadRanges::bound_arcs() {
  const Dominators dominators(limited_.graph(), kRoot);
  least_sum_ = dominated_loads(limited_, dominators);

  std::vector<double> supply{limited_.total_load()};  // By level: the most that one source or facility feeds.
  for (int level = 1; level < limited_.problem().level_count(); ++level)
    supply.push_back(
        std::min(supply.back(), sizes_[LimitedInstance::facility_catalogue(level)].back().most_sum));

  std::vector<double> most_into(limited_.state_count(), 0);
  for (const int index : limited_.graph().arcs()) {
    const LimitedArc& arc = limited_.arc(index);
    const bool turns_back = !limited_.is_usable(index) || dominators.dominates(arc.head, arc.tail);
    double most = std::min(supply[arc.level], sizes_[arc.catalogue].back().most_sum);

    if (limited_.is_terminal(arc.head)) most = std::min(most, limited_.load(arc.head));
    most_sum_.push_back(turns_back ? kUnusable : most);
    most_into[arc.head] = std::max(most_into[arc.head], most_sum_.back());
  }
  for (const int index : limited_.graph().arcs()) {
    const LimitedArc& arc = limited_.arc(index);
    double& most = most_sum_[index];
    if (most == kUnusable) continue;
    // A customer who cannot do without the tail is not behind a head that can.
    if (arc.tail != kRoot && !dominators.dominates(arc.tail, arc.head)) {
      const double rounding =
          unit_ == std::floor(unit_) && unit_ > 0 ? 0 : kSumRounding * most_into[arc.tail];
      most = std::min(most, most_into[arc.tail] - least_sum_[arc.tail] + rounding);
    }
    if (most < least_sum_[arc.head] * (1 - kSumRounding)) most = kUnusable;
  }
}

std::span<const SummedSize> LoadRanges::sizes(int arc) const {
  if (most_sum_[arc] < 0) return {};
  const std::vector<SummedSize>& all = sizes_[limited_.arc(arc).catalogue];
  const double least = least_sum(arc) * (1 - kSumRounding);
  return {std::ranges::find_if(all, [&](const SummedSize& size) { return size.most_sum >= least; }),
          all.end()};
}

}  // namespace tiernet::tree
