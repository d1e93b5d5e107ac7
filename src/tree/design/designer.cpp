#include "tree/design/designer.hpp"

#include <algorithm>
#include <array>

#include "tiernet/ledger.hpp"
#include "tree/design/first_drafts.hpp"
#include "tree/design/sizing.hpp"

namespace tiernet::tree {
namespace {

constexpr long kWorkPerStep = 40;  // A step of the draft, in the workers' units.
constexpr long kPolishPerState = 100;
constexpr long kLeastStepsPerState = 60;  // Between two offers, each of which passes over the whole design.
constexpr double kNotableGain = 3e-4;     // Of the cost.
constexpr long kLeastStepsPerStateInVain = 10'000;
constexpr double kPatienceAfterGain = 3;  // Times the work up to that gain.
constexpr double kLeastPromise = 0.15;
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
                   Layout start, Random random)
    : limited_(limited),
      best_(best),
      random_(random),
      pool_(BranchPool::suits(limited) ? std::make_unique<BranchPool>(limited) : nullptr),
      annealer_(limited, Random(random_.next()), pool_.get()) {
  if (allowance_of(limited.problem()).is_set()) goals_.emplace(limited, annealer_, [this] { publish(); });
  list_starts(routes, std::move(start));
}

long Designer::advance(long work, const Stop& stop) {
  const long before = annealer_.draft().work() + other_work_;
  if (!starts_.empty() || !has_draft_) {
    other_work_ += limited_.state_count();
    try_next_start(stop);
  } else if (catch_up(stop)) {
    review_ring_load();
    const long steps = std::max(work / kWorkPerStep, kLeastStepsPerState * limited_.state_count());
    goals_ ? pursue_goals(steps, stop) : annealer_.improve(steps, stop);
    publish();
    recombine(stop);
  }
  return kWorkPerStep * (annealer_.draft().work() + other_work_ - before);
}

// A search that has gained nothing for most of its time gives way to the bounds.
double Designer::promise() const {
  const auto work = static_cast<double>(annealer_.draft().work() + 1);
  return std::clamp(kPatienceAfterGain * static_cast<double>(work_at_last_gain_) / work,
                    best_.cost() == kNotAllowed ? 1 : kLeastPromise, 1.0);
}

bool Designer::is_tired() const {
  const long least = kLeastStepsPerStateInVain * limited_.state_count();
  return annealer_.draft().work() + other_work_ >
         work_at_last_gain_ + std::max(least, work_at_last_gain_ / 2);
}

std::optional<TreeDesign> Designer::attempt() const {
  if (!has_draft_) return std::nullopt;
  return size_design(limited_, annealer_.draft().layout());
}

// The last of the list is tried first. A large problem has time for few.
void Designer::list_starts(std::span<const int> routes, Layout earlier) {
  const bool is_large = limited_.state_count() > kMostStatesForAllStarts;
  if (!is_large) starts_.emplace_back([](const Stop&) { return Layout(); });
  for (int index = limited_.problem().level_count() == 1 ? 0
                   : is_large                            ? 1
                                                         : static_cast<int>(kFlattenings.size()) - 1;
       index >= 0; --index) {
    starts_.emplace_back([this, routes, index](const Stop& stop) {
      other_work_ += kPlacementStepsPerState * limited_.state_count();
      return Layout{place_along(limited_, routes, kFlattenings[index], random_, stop)};
    });
  }
  if (earlier.arcs.empty()) return;
  starts_.emplace_back([earlier = std::move(earlier)](const Stop&) { return earlier; });
}

void Designer::try_next_start(const Stop& stop) {
  Layout layout;
  if (!starts_.empty()) {
    layout = starts_.back()(stop);
    starts_.pop_back();
  }
  const Layout earlier = has_draft_ ? annealer_.draft().layout() : Layout();
  const Score earlier_score = annealer_.draft().score();
  const bool started = !stop.requested() && annealer_.start_from(layout, stop) && straighten(stop);
  if (started) {
    publish();
    if (limited_.has_prizes()) annealer_.shed();
    // Until there is a design, a draft that is being mended gets the time to finish.
    for (int faults = std::numeric_limits<int>::max(); !stop.requested();) {
      annealer_.improve(kPolishPerState * limited_.state_count(), stop);
      publish();
      const int before = std::exchange(faults, annealer_.draft().score().faults);
      if (faults == 0 || best_.cost() != kNotAllowed || faults > before / 2) break;
    }
    if (goals_) goals_->fit(0, stop);
  }
  const bool is_better =
      started && (!has_draft_ || annealer_.prefers(annealer_.draft().score(), earlier_score));
  has_draft_ = is_better || (has_draft_ && annealer_.start_from(earlier, Stop()));
}

// Local moves are slow to shorten a feeder that winds through a whole town.
bool Designer::straighten(const Stop& stop) {
  const auto is_too_long = [&] {
    return std::ranges::any_of(annealer_.draft().layout().arcs, [&](int index) {
      const LimitedArc& arc = limited_.arc(index);
      const Charge& own = annealer_.draft().branch(arc.head).own;
      return arc.level == 0 && own.overreach + own.overdrop > 0;
    });
  };
  if (limited_.problem().spec().trunk_path || !is_too_long()) return true;
  const std::vector<int> arcs = annealer_.draft().layout().arcs;
  for (const double reluctance : kReluctances) {
    if (!annealer_.start_from({straightened(limited_, arcs, reluctance)}, stop)) return false;
    if (!is_too_long()) break;
  }
  return true;
}

// Takes over a design that another worker has found. False if that leaves no draft.
bool Designer::catch_up(const Stop& stop) {
  if (best_.cost() >= checked_) return true;
  checked_ = best_.cost();
  has_draft_ = annealer_.start_from(best_.layout(), stop);
  published_ = annealer_.draft().score().objective();
  return has_draft_;
}

// Where the terms alone lead far from the allowance, the best design so far is the better one to go on from.
void Designer::pursue_goals(long steps, const Stop& stop) {
  const double before = checked_;
  goals_->roam(steps / 2, stop);
  goals_->fit(steps / 4, stop);
  if (checked_ < before || best_.cost() == kNotAllowed) return;
  const Layout roamed = annealer_.draft().layout();
  if (annealer_.start_from(best_.layout(), stop)) goals_->fit(steps / 4, stop);
  if (checked_ == before) has_draft_ = annealer_.start_from(roamed, Stop());
}

void Designer::review_ring_load() {
  if (!limited_.problem().is_protected()) return;
  const std::vector<LoadedRing> rings = rings_of(limited_, annealer_.draft().layout());
  if (!rings.empty()) annealer_.set_ring_load(std::ranges::max(rings, {}, &LoadedRing::load).load);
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
      pool_->combine(annealer_.draft().score().objective(), kLpWorkPerStep * since, lp_work, stop);
  other_work_ += lp_work / kLpWorkPerStep;
  if (arcs.empty()) return;
  has_draft_ = annealer_.start_from({arcs}, Stop());
  publish();
}

void Designer::publish() {
  annealer_.follow_binding_drops();
  const Score& score = annealer_.draft().score();
  if (score.faults > 0 || score.objective() == published_) return;
  annealer_.balance_rings();
  published_ = score.objective();
  const TreeDesign design = size_design(limited_, annealer_.draft().layout());
  if (goals_) goals_->note_underestimate(Ledger(limited_.problem(), design).build_cost() - score.cost);
  checked_ = std::min(checked_, best_.offer(design).value_or(kNotAllowed));
  if (checked_ < cost_at_last_gain_ * (1 - kNotableGain)) {
    cost_at_last_gain_ = checked_;
    work_at_last_gain_ = annealer_.draft().work();
  }
}

}  // namespace tiernet::tree
