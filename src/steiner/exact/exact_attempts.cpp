#include "steiner/exact/exact_attempts.hpp"

#include <cmath>

#include "steiner/exact/bag_tables.hpp"
#include "steiner/exact/elimination.hpp"
#include "steiner/exact/pattern.hpp"
#include "steiner/exact/subset_search.hpp"
#include "steiner/exact/subset_table.hpp"

namespace tiernet::steiner {
namespace {

// In multiples of the part's own work: the most that an attempt may take, what it gets to show its promise,
// and what may go into preparing it.
constexpr double kAllowance = 3;
constexpr double kProbeShare = 0.1;
constexpr double kPreparationShare = 0.3;
// So that parts of a few dozen arcs need not wait.
constexpr double kFreeWorkPerArc = 500;
constexpr double kMostFreeWork = 5e5;
// A wider gap, in mean costs of a terminal, is not tried. Beyond a few terminals it narrows in proportion.
constexpr double kWidestGap = 1.5;
constexpr double kFewTerminals = 25;
// A search is tried again after this growth of the part's work, or the lesser one if it looks likely to
// finish.
constexpr double kRetryGrowth = 4;
constexpr double kLikelyRetryGrowth = 1.2;

constexpr std::size_t kLargestBag = 12;
static_assert(kLargestBag <= Pattern::kMostNodes);
// Bags do not gain from a narrow gap as the cut loop does, so they get less.
constexpr double kBagShare = 0.6;
constexpr double kBagOverrun = 2;  // Of the allowance, before bags that looked likely are given up.

bool suits_programmes(const Instance& instance) {
  return !instance.has_groups() && !instance.terminals.empty();
}

double free_work(const Instance& instance) {
  return std::min(kMostFreeWork, kFreeWorkPerArc * instance.graph.arc_count());
}

}  // namespace

double ExactAttempts::allowance_of(const State& part) const {
  return kAllowance * static_cast<double>(part.work - spent_) + free_work(part.instance);
}

void ExactAttempts::spend(const State& part, long work) {
  spent_ += work;
  part.work += work;
}

std::optional<Cost> ExactAttempts::try_table(const State& part, const Stop& stop) {
  const double needed = subset_table_work(part.instance);
  if (!suits_programmes(part.instance) || needed > allowance_of(part)) return std::nullopt;
  std::optional<Solution> optimum = solve_by_subset_table(part.instance, stop);
  if (!optimum) return std::nullopt;
  spend(part, static_cast<long>(needed));
  const Cost cost = optimum->cost;
  part.incumbent.offer(std::move(*optimum));
  return cost;
}

Cost ExactAttempts::attempt(const State& part, const Stop& stop) {
  if (!suits_programmes(part.instance)) return part.bound;
  if (const std::optional<Cost> optimum = try_table(part, stop)) return *optimum;
  if (const std::optional<Cost> bound = try_bags(part, stop)) return *bound;
  return subset_search_is_due(part) ? std::max(part.bound, try_subset_search(part, stop)) : part.bound;
}

std::optional<Cost> ExactAttempts::try_bags(const State& part, const Stop& stop) {
  if (!bags_) {
    bags_ = eliminate(part.instance.graph, kLargestBag);
    bag_work_ = bags_->size() > 0 ? likely_bag_work(*bags_) : HUGE_VAL;
  }
  const double allowance = kBagShare * static_cast<double>(part.work - spent_) + free_work(part.instance);
  if (bag_work_ > allowance) return std::nullopt;
  const Cost cutoff = part.incumbent.exact_cutoff();
  BagResult result = solve_by_bags(part.instance, *bags_, lagrangian_bound(part.instance, part.rows), cutoff,
                                   static_cast<long>(kBagOverrun * allowance), stop);
  spend(part, result.work);
  bag_work_ = kRetryGrowth * allowance;
  if (!result.best) return std::nullopt;
  const Cost bound = std::min(result.best->cost, cutoff + 1);
  part.incumbent.offer(std::move(*result.best));
  return bound;
}

bool ExactAttempts::subset_search_is_due(const State& part) const {
  const auto own_work = static_cast<double>(part.work - spent_);
  const auto gap = static_cast<double>(part.incumbent.exact_cutoff() + 1 - part.bound);
  const auto terminals = static_cast<double>(part.instance.terminals.size());
  const double widest = kWidestGap * std::min(1.0, kFewTerminals / terminals);
  if (gap * terminals > widest * static_cast<double>(part.bound)) return false;
  if (CutCredits::likely_work(part.instance, part.rows) >
      kPreparationShare * own_work + free_work(part.instance))
    return false;
  const bool is_likely = work_per_square_gap_ * gap * gap <= kAllowance * own_work;
  return own_work >= (is_likely ? kLikelyRetryGrowth : kRetryGrowth) * static_cast<double>(searched_at_);
}

// The work that a search needs grows about as the square of the gap that it closes.
Cost ExactAttempts::try_subset_search(const State& part, const Stop& stop) {
  searched_at_ = part.work - spent_;
  const double allowance = allowance_of(part);
  Random random(part.work);
  const CutCredits credits(part.instance, part.rows, random, stop);
  if (stop.requested()) return part.bound;
  const Cost cutoff = part.incumbent.exact_cutoff();
  SubsetSearch search(part.instance, credits, cutoff, part.incumbent.precision.step);
  const auto gap = static_cast<double>(cutoff + 1 - credits.dual().bound);
  for (double until = kProbeShare * static_cast<double>(searched_at_) + free_work(part.instance);;
       until = std::min(2 * until, allowance)) {
    search.run(static_cast<long>(until), stop);
    const auto closed = static_cast<double>(search.bound() - credits.dual().bound + 1);
    work_per_square_gap_ = search.is_out_of_memory() ? HUGE_VAL : until / (closed * closed);
    if (search.is_finished() || stop.requested() || until >= allowance ||
        work_per_square_gap_ * gap * gap > allowance)
      break;
  }
  spend(part, credits.work() + search.work());
  part.incumbent.offer(search.best());
  return search.bound();
}

}  // namespace tiernet::steiner
