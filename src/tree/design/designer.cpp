#include "tree/design/designer.hpp"

#include <algorithm>
#include <array>

#include "tree/design/first_drafts.hpp"
#include "tree/design/sizing.hpp"
#include "tree/limits/tune.hpp"

namespace tiernet::tree {
namespace {

constexpr long kWorkPerStep = 40;  // A step of the draft, in the workers' units.
constexpr long kPolishPerState = 100;
constexpr long kLeastStepsPerState = 60;  // Between two offers, each of which passes over the whole design.
constexpr long kPlacementStepsPerState = 100;
constexpr auto kFlattenings =
    std::to_array<Flattening>({{1, 1, 8}, {1, 1.3, 14}, {0.85, 0.75, 10}, {0.9, 1.7, 10}});

}  // namespace

Designer::Designer(const LimitedInstance& limited, BestDesign& best, std::vector<int> routes,
                   std::vector<int> start, Random random)
    : limited_(limited),
      best_(best),
      routes_(std::move(routes)),
      start_(std::move(start)),
      random_(random),
      annealer_(limited, Random(random_.next())) {}

long Designer::advance(long work, const Stop& stop) {
  const long before = annealer_.draft().work() + other_work_;
  const int wanted_starts =
      2 + (limited_.problem().level_count() > 1 ? static_cast<int>(kFlattenings.size()) : 1);
  if (starts_ < wanted_starts || !has_draft_) {
    try_next_start(stop);
  } else {
    catch_up(stop);
    annealer_.improve(std::max(work / kWorkPerStep, kLeastStepsPerState * limited_.state_count()), stop);
    publish();
  }
  return kWorkPerStep * (annealer_.draft().work() + other_work_ - before);
}

// A search that has gained nothing for most of its time gives way to the bounds.
double Designer::promise() const {
  const auto work = static_cast<double>(annealer_.draft().work() + 1);
  return std::clamp(3 * static_cast<double>(work_at_last_gain_) / work,
                    best_.cost() == kNotAllowed ? 1 : 0.15, 1.0);
}

std::optional<TreeDesign> Designer::attempt() const {
  if (!has_draft_) return std::nullopt;
  return size_design(limited_, annealer_.draft().arcs());
}

void Designer::try_next_start(const Stop& stop) {
  const int index = starts_++;
  const int placements = limited_.problem().level_count() > 1 ? static_cast<int>(kFlattenings.size()) : 1;
  if (index == 0) {
    if (!start_.empty()) try_start(start_, stop);
  } else if (index <= placements) {
    other_work_ += kPlacementStepsPerState * limited_.state_count();
    const std::vector<int> arcs = place_along(limited_, routes_, kFlattenings[index - 1], random_, stop);
    if (!stop.requested()) try_start(arcs, stop);
  } else {
    try_start({}, stop);
  }
}

void Designer::try_start(std::span<const int> arcs, const Stop& stop) {
  const std::vector<int> earlier = has_draft_ ? annealer_.draft().arcs() : std::vector<int>();
  const Score earlier_score = annealer_.draft().score();
  const bool started = annealer_.start_from(arcs, stop);
  if (started) {
    publish();
    if (TUNE("LOG", 0) != 0)
      std::fprintf(stderr, "start %d: %.0f faults %d at %.2f\n", starts_, annealer_.draft().score().cost,
                   annealer_.draft().score().faults, stop.elapsed());
    annealer_.improve(kPolishPerState * limited_.state_count(), stop);
    if (TUNE("LOG", 0) != 0)
      std::fprintf(stderr, "  polished: %.0f faults %d at %.2f\n", annealer_.draft().score().cost,
                   annealer_.draft().score().faults, stop.elapsed());
    publish();
  }
  const bool is_better =
      started && (!has_draft_ || annealer_.prefers(annealer_.draft().score(), earlier_score));
  has_draft_ = is_better || (has_draft_ && annealer_.start_from(earlier, Stop()));
}

// Takes over a design that another worker has found.
void Designer::catch_up(const Stop& stop) {
  if (best_.cost() >= checked_) return;
  checked_ = best_.cost();
  has_draft_ = annealer_.start_from(best_.arcs(), stop);
  published_ = annealer_.draft().score().cost;
}

void Designer::publish() {
  annealer_.follow_binding_drops();
  const Score& score = annealer_.draft().score();
  if (score.faults > 0 || score.cost >= published_) return;
  published_ = score.cost;
  work_at_last_gain_ = annealer_.draft().work();
  checked_ =
      std::min(checked_, best_.offer(size_design(limited_, annealer_.draft().arcs())).value_or(kNotAllowed));
  if (TUNE("LOG", 0) > 1)
    std::fprintf(stderr, "  design %.0f checked %.0f work %.2f\n", published_, checked_,
                 1e-9 * kWorkPerStep * work_at_last_gain_);
}

}  // namespace tiernet::tree
