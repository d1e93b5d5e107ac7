#include "tree/design/designer.hpp"

#include <algorithm>
#include <array>

#include "tree/design/first_drafts.hpp"
#include "tree/design/sizing.hpp"

namespace tiernet::tree {
namespace {

constexpr long kWorkPerStep = 40;  // A step of the draft, in the workers' units.
constexpr long kPolishPerState = 100;
constexpr long kLeastStepsPerState = 60;  // Between two offers, each of which passes over the whole design.
constexpr double kNotableGain = 3e-4;     // Of the cost.
constexpr long kLeastStepsPerStateInVain = 10'000;
constexpr int kMostStatesForAllStarts = 60'000;
constexpr auto kReluctances = std::to_array({6.0, 2.5, 1.5, 1.15, 1.0});
constexpr long kLpWorkPerStep = 4;
constexpr long kLeastStepsPerPool = 3'000'000;
constexpr long kMostStepsPerPool = 80'000'000;
constexpr long kPlacementStepsPerState = 100;
constexpr auto kFlattenings =
    std::to_array<Flattening>({{1, 1, 8}, {1, 1.3, 14}, {0.85, 0.75, 10}, {0.9, 1.7, 10}});

}  // namespace

Designer::Designer(const LimitedInstance& limited, BestDesign& best, std::span<const int> routes,
                   std::vector<int> start, Random random)
    : limited_(limited),
      best_(best),
      random_(random),
      pool_(BranchPool::suits(limited) ? std::make_unique<BranchPool>(limited) : nullptr),
      annealer_(limited, Random(random_.next()), pool_.get()) {
  list_starts(routes, std::move(start));
}

long Designer::advance(long work, const Stop& stop) {
  const long before = annealer_.draft().work() + other_work_;
  if (!starts_.empty() || !has_draft_) {
    other_work_ += limited_.state_count();
    try_next_start(stop);
  } else {
    catch_up(stop);
    annealer_.improve(std::max(work / kWorkPerStep, kLeastStepsPerState * limited_.state_count()), stop);
    publish();
    recombine(stop);
  }
  return kWorkPerStep * (annealer_.draft().work() + other_work_ - before);
}

// A search that has gained nothing for most of its time gives way to the bounds.
double Designer::promise() const {
  const auto work = static_cast<double>(annealer_.draft().work() + 1);
  return std::clamp(3 * static_cast<double>(work_at_last_gain_) / work,
                    best_.cost() == kNotAllowed ? 1 : 0.15, 1.0);
}

bool Designer::is_tired() const {
  const long least = kLeastStepsPerStateInVain * limited_.state_count();
  return annealer_.draft().work() + other_work_ >
         work_at_last_gain_ + std::max(least, work_at_last_gain_ / 2);
}

std::optional<TreeDesign> Designer::attempt() const {
  if (!has_draft_) return std::nullopt;
  return size_design(limited_, annealer_.draft().arcs());
}

// The last of the list is tried first. A large problem has time for few.
void Designer::list_starts(std::span<const int> routes, std::vector<int> earlier) {
  const bool is_large = limited_.state_count() > kMostStatesForAllStarts;
  if (!is_large) starts_.emplace_back([](const Stop&) { return std::vector<int>(); });
  for (int index = limited_.problem().level_count() == 1 ? 0
                   : is_large                            ? 1
                                                         : static_cast<int>(kFlattenings.size()) - 1;
       index >= 0; --index) {
    starts_.emplace_back([this, routes, index](const Stop& stop) {
      other_work_ += kPlacementStepsPerState * limited_.state_count();
      return place_along(limited_, routes, kFlattenings[index], random_, stop);
    });
  }
  if (earlier.empty()) return;
  starts_.emplace_back([earlier = std::move(earlier)](const Stop&) { return earlier; });
}

void Designer::try_next_start(const Stop& stop) {
  std::vector<int> arcs;
  if (!starts_.empty()) {
    arcs = starts_.back()(stop);
    starts_.pop_back();
  }
  const std::vector<int> earlier = has_draft_ ? annealer_.draft().arcs() : std::vector<int>();
  const Score earlier_score = annealer_.draft().score();
  const bool started = !stop.requested() && annealer_.start_from(arcs, stop) && straighten(stop);
  if (started) {
    publish();
    // Until there is a design, a draft that is being mended gets the time to finish.
    for (int faults = std::numeric_limits<int>::max(); !stop.requested();) {
      annealer_.improve(kPolishPerState * limited_.state_count(), stop);
      publish();
      const int before = std::exchange(faults, annealer_.draft().score().faults);
      if (faults == 0 || best_.cost() != kNotAllowed || faults > before / 2) break;
    }
  }
  const bool is_better =
      started && (!has_draft_ || annealer_.prefers(annealer_.draft().score(), earlier_score));
  has_draft_ = is_better || (has_draft_ && annealer_.start_from(earlier, Stop()));
}

// Local moves are slow to shorten a feeder that winds through a whole town.
bool Designer::straighten(const Stop& stop) {
  const auto is_too_long = [&] {
    return std::ranges::any_of(annealer_.draft().arcs(), [&](int index) {
      const LimitedArc& arc = limited_.arc(index);
      const Score& own = annealer_.draft().branch(arc.head).own;
      return arc.level == 0 && own.overreach + own.overdrop > 0;
    });
  };
  if (limited_.problem().spec().trunk_path || !is_too_long()) return true;
  const std::vector<int> arcs = annealer_.draft().arcs();
  for (const double reluctance : kReluctances) {
    if (!annealer_.start_from(straightened(limited_, arcs, reluctance), stop)) return false;
    if (!is_too_long()) break;
  }
  return true;
}

// Takes over a design that another worker has found.
void Designer::catch_up(const Stop& stop) {
  if (best_.cost() >= checked_) return;
  checked_ = best_.cost();
  has_draft_ = annealer_.start_from(best_.arcs(), stop);
  published_ = annealer_.draft().score().cost;
}

// Each time that the search has grown by half, the pool gets about as long as the search has had since.
void Designer::recombine(const Stop& stop) {
  const long since = annealer_.draft().work() - work_at_last_recombining_;
  if (!pool_ || annealer_.draft().score().faults > 0 ||
      since < std::clamp(work_at_last_recombining_ / 2, kLeastStepsPerPool, kMostStepsPerPool))
    return;
  work_at_last_recombining_ = annealer_.draft().work();
  pool_->harvest(annealer_.draft());
  long lp_work = 0;
  const std::vector<int> arcs =
      pool_->combine(annealer_.draft().score().cost, kLpWorkPerStep * since, lp_work, stop);
  other_work_ += lp_work / kLpWorkPerStep;
  if (arcs.empty()) return;
  has_draft_ = annealer_.start_from(arcs, Stop());
  publish();
}

void Designer::publish() {
  annealer_.follow_binding_drops();
  const Score& score = annealer_.draft().score();
  if (score.faults > 0 || score.cost >= published_) return;
  published_ = score.cost;
  if (score.cost < cost_at_last_gain_ * (1 - kNotableGain)) {
    cost_at_last_gain_ = score.cost;
    work_at_last_gain_ = annealer_.draft().work();
  }
  checked_ =
      std::min(checked_, best_.offer(size_design(limited_, annealer_.draft().arcs())).value_or(kNotAllowed));
}

}  // namespace tiernet::tree
