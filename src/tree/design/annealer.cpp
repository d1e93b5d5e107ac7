#include "tree/design/annealer.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "tree/design/sizing.hpp"

namespace tiernet::tree {
namespace {

struct WeightedMove {
  bool (Moves::*make)(int state);
  int weight;
};
constexpr auto kWeightedMoves = std::to_array<WeightedMove>({{&Moves::swap_link, 89},
                                                             {&Moves::ruin_and_rejoin, 8},
                                                             {&Moves::shift_facility, 2},
                                                             {&Moves::dissolve_branch, 1}});
constexpr int kAllWeights = [] {
  int sum = 0;
  for (const WeightedMove& move : kWeightedMoves) sum += move.weight;
  return sum;
}();
// That a move which overloads a part is followed by one that relieves it.
constexpr double kReliefChance = 0.5;

// On a link in a ring, or after a move that has exposed links.
constexpr double kRingMoveChance = 0.015;
constexpr double kProtectionChance = 0.1;
constexpr double kRiseWorthTrying = 5;  // In temperatures.

// What episodes are like.
constexpr double kLeastChanceToStay = 0.01;  // At each step from a fault down to the centre, like the next.
constexpr double kMostChanceToStay = 0.5;
constexpr double kExpansionChance = 0.35;
constexpr double kRingKickChance = 0.25;
constexpr double kMostRiseOfRingKick = 60;  // In unit costs.
constexpr int kTriesToLayRing = 30;
constexpr int kSheddings = 3;  // In an episode that has expanded.
constexpr double kKickChance = 0.6;
constexpr int kTriesToOpen = 20;
constexpr double kHoldChance = 0.4;
constexpr double kMostAreasOfKick = 4;  // Facilities' areas in the region.
constexpr double kSmallestRegion = 60;
constexpr double kLargestRegion = 2000;
constexpr double kLargestKickedRegion = 5000;
constexpr double kLeastMovesPerState = 4;
constexpr double kMostMovesPerState = 20;
// Beyond this, episodes grow with the work since the last gain.
constexpr double kStepsInVainPerState = 3000;
constexpr int kLeastStages = 50;  // After each, the temperature falls and the penalties are steered.
constexpr int kMostStages = 1500;
constexpr int kMovesPerClockReading = 256;

// Temperatures, in unit costs.
constexpr double kFirstHeat = 0.08;
constexpr double kLeastHeat = 0.003;
constexpr double kMostHeat = 3;
constexpr double kSpreadOfHeat = 2;
constexpr double kCooling = 0.1;      // The last temperature, as a share of the first.
constexpr double kHopelessRise = 20;  // In temperatures.
// Of the region's cost: an episode that ends so near has found its way back.
constexpr double kNearEnough = 0.001;
constexpr double kShareThatReturn = 0.4;
constexpr double kHeatLearning = 0.25;

constexpr double kLeastGain = 1e-9;  // Of the cost. Anything less could be rounding.

}  // namespace

Annealer::Annealer(const LimitedInstance& limited, Random random, BranchPool* pool)
    : limited_(limited),
      random_(random),
      pool_(pool),
      draft_(limited),
      penalties_(limited),
      moves_(draft_, penalties_.current(), random_),
      shedder_(draft_),
      watches_ring_loads_(limited.problem().is_protected() &&
                          limited.total_load() > limited.links_of(0).largest_capacity()),
      heat_(kFirstHeat) {
  aim_at({limited.terms()});
}

bool Annealer::start_from(const Layout& layout, const Stop& stop) {
  draft_.start_from(layout);
  penalties_.measure(draft_);
  if (!moves_.complete(stop)) return false;
  keep_if(true);
  moves_.rings().close_all(stop);
  draft_.checkpoint();
  draft_.follow_binding_drops();
  penalties_.measure(draft_);
  faulty_.clear();
  return true;
}

void Annealer::refill(const Stop& stop) {
  penalties_.measure(draft_);
  take_stock();
  region_.assign(limited_.terminals().begin(), limited_.terminals().end());
  random_.shuffle(region_);
  keep_if(moves_.expand(region_, stop));
  moves_.rings().close_all(stop);
  shedder_.shed(penalties_.severe());
  keep_if_better();
  draft_.return_to_checkpoint();
}

void Annealer::take_stock() {
  best_merit_ = merit();
  best_faults_ = faults(draft_.score());
  best_ring_overload_ = watches_ring_loads_ ? ring_overload(limited_, draft_.layout()) : 0;
}

void Annealer::shed() {
  shedder_.shed(penalties_.severe());
  draft_.checkpoint();
}

void Annealer::improve(long work, const Stop& stop) {
  const long until = draft_.work() + work;
  if (limited_.terminals().empty()) return draft_.add_work(work);
  while (draft_.work() < until && !stop.requested()) run(plan_episode(), stop);
  assert(draft_.is_consistent());
}

// While limits are broken, the episodes go where they are.
int Annealer::choose_centre() {
  const auto is_faulty = [&](int state) {
    const int arc = draft_.arc_into(state);
    return arc != kNoArc && (draft_.branch(state).own.faults > 0 || draft_.is_in_conflict(arc));
  };
  while (!faulty_.empty() && !is_faulty(faulty_.back())) faulty_.pop_back();
  if (faulty_.empty() && draft_.score().faults > 0) {
    for (const int state : limited_.graph().nodes()) {
      if (is_faulty(state)) faulty_.push_back(state);
    }
    random_.shuffle(faulty_);
    draft_.add_work(limited_.state_count() / 16);
    penalties_.harden();
  }
  if (faulty_.empty()) {
    if (faults(draft_.score()) > 0) penalties_.harden();
    const int terminal = limited_.terminals()[random_.below(static_cast<int>(limited_.terminals().size()))];
    return draft_.parent(terminal) == kRoot ? terminal : draft_.parent(terminal);
  }
  int state = faulty_.back();
  faulty_.pop_back();
  // The cause may lie anywhere below.
  const double chance_to_stay = log_uniform(random_, kLeastChanceToStay, kMostChanceToStay);
  while (!random_.chance(chance_to_stay)) {
    const int child = moves_.child_by_size(state);
    if (child == kNoState) break;
    state = child;
  }
  return state;
}

Annealer::Episode Annealer::plan_episode() {
  Episode episode{.centre = choose_centre()};
  const double states = limited_.state_count();
  double region = log_uniform(random_, kSmallestRegion, kLargestRegion);
  if (limited_.problem().is_protected() && random_.chance(kRingKickChance)) {
    episode.lays_ring = true;
  } else if (limited_.has_prizes() && random_.chance(kExpansionChance)) {
    episode.expands = true;
  } else if (const int facilities = draft_.score().facilities;
             facilities > 0 && random_.chance(kKickChance)) {
    episode.opens_facility = random_.below(3) > 0;
    episode.closes_facility = !episode.opens_facility || random_.chance(0.5);
    region = std::min(states / facilities * log_uniform(random_, 1, kMostAreasOfKick), kLargestKickedRegion);
  }
  episode.region = static_cast<int>(std::min(states, region));
  const double effort = std::max(
      1.0, static_cast<double>(draft_.work() - work_at_last_gain_) / (kStepsInVainPerState * states));
  episode.moves = static_cast<long>(episode.region *
                                    log_uniform(random_, kLeastMovesPerState, kMostMovesPerState * effort));
  episode.temperature =
      penalties_.unit_cost() * heat_ * log_uniform(random_, 1 / kSpreadOfHeat, kSpreadOfHeat);
  return episode;
}

void Annealer::run(const Episode& episode, const Stop& stop) {
  const std::span<const int> near = moves_.neighbourhood({&episode.centre, 1}, episode.region);
  region_.assign(near.begin(), near.end());
  outset_ = draft_.score();
  take_stock();
  const double merit_at_outset = best_merit_;
  penalties_.begin_episode(outset_, random_);
  // A new facility is the quick way out of any fault, and so dear that the rest of the episode would be in
  // vain.
  holds_facilities_ = best_faults_ == 0 && random_.chance(kHoldChance);
  kick(episode, stop);
  anneal(episode, stop);
  draft_.return_to_checkpoint();
  if (best_merit_ < merit_at_outset) work_at_last_gain_ = draft_.work();
}

// Only the inner half of the region is served, so that its new branches lie within it and can be judged
// whole.
void Annealer::expand_region(const Stop& stop) {
  const bool has_expanded = moves_.expand(std::span(region_).first((region_.size() + 1) / 2), stop);
  for (const int state : draft_.moved_states()) region_.push_back(state);
  std::ranges::sort(region_);
  region_.erase(std::unique(region_.begin(), region_.end()), region_.end());
  keep_protected_if(has_expanded);
}

// The region then lies along the old and the new way, so that the lower levels can follow.
void Annealer::lay_ring(const Episode& episode) {
  for (int tries = 0; tries < kTriesToLayRing; ++tries) {
    const bool is_new = moves_.rings().lay_any_ring_anew(kMostRiseOfRingKick * penalties_.unit_cost()) &&
                        draft_.score().faults <= outset_.faults;
    const std::vector<int> changed = is_new ? draft_.moved_states() : std::vector<int>();
    if (!keep_if(!changed.empty())) continue;
    const std::span<const int> near = moves_.neighbourhood(changed, episode.region);
    region_.assign(near.begin(), near.end());
    return keep_if_better();
  }
}

void Annealer::kick(const Episode& episode, const Stop& stop) {
  if (episode.expands) expand_region(stop);
  if (episode.lays_ring) lay_ring(episode);
  for (int tries = 0; episode.opens_facility && tries < kTriesToOpen; ++tries) {
    const int state = region_[random_.below((static_cast<int>(region_.size()) + 1) / 2)];
    if (draft_.arc_into(state) != kNoArc && keep_protected_if(moves_.open_facility(state))) break;
  }
  if (episode.closes_facility && draft_.arc_into(episode.centre) != kNoArc)
    keep_protected_if(moves_.close_facility(episode.centre));
}

bool Annealer::keep_protected_if(bool applies) {
  if (applies && limited_.problem().is_protected()) moves_.rings().close_touched(0, kNoLimit);
  return keep_if(applies);
}

bool Annealer::keep_if(bool applies) {
  if (applies) draft_.settle();
  applies ? draft_.accept() : draft_.reject();
  return applies;
}

void Annealer::anneal(const Episode& episode, const Stop& stop) {
  const bool is_plain = episode.is_plain();
  const auto stages =
      static_cast<int>(std::clamp<long>(episode.moves / (4L * episode.region), kLeastStages, kMostStages));
  const auto may_still_gain = [&] {
    return faults(draft_.score()) > faults(outset_) / 2 && aim().value(draft_.score()) < best_merit_;
  };
  for (int stage = 0; stage < stages || (stage < stages * 3 / 2 && may_still_gain()); ++stage) {
    const double progress = std::min(1.0, stage / (stages - 1.0));
    const double temperature = episode.temperature * std::pow(kCooling, progress);
    for (long move = 0; move <= episode.moves / stages; ++move) {
      if (move % kMovesPerClockReading == 0 && stop.requested()) return;
      try_move(region_[random_.below(static_cast<int>(region_.size()))], temperature);
    }
    if (episode.expands && stage % (stages / kSheddings) == 0 && shedder_.shed(region_, penalties_.current()))
      keep_if_better();
    if (stage == stages / 2 && is_plain) penalties_.remember();
    penalties_.steer(draft_.score(), progress, std::sqrt(static_cast<double>(kLeastStages) / stages));
  }
  draft_.add_work(episode.moves / 2 + stages);
  if (is_plain && faults(outset_) == 0) learn_heat();
}

// The right temperature differs tenfold between a wind farm and a packing problem. It is the highest from
// which an episode still finds its way back to about the cost that it set out from, a fair share of the time.
void Annealer::learn_heat() {
  const double customers =
      static_cast<double>(limited_.terminals().size() * region_.size()) / limited_.state_count();
  const bool has_returned =
      aim().value(draft_.score()) <= aim().value(outset_) + kNearEnough * penalties_.unit_cost() * customers;
  heat_ = std::clamp(heat_ * std::exp(kHeatLearning * (static_cast<double>(has_returned) - kShareThatReturn)),
                     kLeastHeat, kMostHeat);
}

void Annealer::protect_again(const Score& before, double temperature) {
  const double room = aim().value(before) + kRiseWorthTrying * temperature - aim().value(draft_.score());
  if (room > 0 && draft_.score().exposure > before.exposure + kLeastGain && random_.chance(kProtectionChance))
    moves_.rings().close_touched(0, room);
}

// Leaves the draft settled if it returns true.
bool Annealer::make_move(int state, double temperature) {
  const Score before = draft_.score();
  if (draft_.branch(state).cover != 0 && random_.chance(kRingMoveChance))
    return moves_.rings().change_ring(state, kRiseWorthTrying * temperature);
  if (draft_.branch(state).own.exposure > 0 && random_.chance(kProtectionChance))
    return moves_.rings().close_ring(state);
  const WeightedMove* move = kWeightedMoves.data();
  for (int draw = random_.below(kAllWeights); draw >= move->weight; ++move) draw -= move->weight;
  if (!(moves_.*move->make)(state)) return false;
  draft_.settle();
  const Score& score = draft_.score();
  if (score.overload > before.overload + kLeastGain && random_.chance(kReliefChance)) {
    if (!moves_.relieve(state)) return false;
    draft_.settle();
  }
  protect_again(before, temperature);
  if (!holds_facilities_ || score.facilities == before.facilities) return true;
  return faults(score) == 0 && (score.facilities < before.facilities || aim().value(score) < best_merit_);
}

void Annealer::try_move(int state, double temperature) {
  if (draft_.arc_into(state) == kNoArc) return;
  const double before = penalties_.current().value(draft_.score());
  if (!make_move(state, temperature)) return draft_.reject();
  const double rise = penalties_.current().value(draft_.score()) - before;
  if (rise > 0 && (rise > kHopelessRise * temperature || !random_.chance(std::exp(-rise / temperature))))
    return draft_.reject();
  draft_.accept();
  keep_if_better();
  if (pool_ != nullptr && draft_.work() > work_at_last_harvest_ + limited_.state_count() / 2) {
    draft_.add_work(pool_->harvest(draft_) / 4);
    work_at_last_harvest_ = draft_.work();
  }
}

void Annealer::keep_if_better() {
  const int now = faults(draft_.score());
  if (now > 0 && best_faults_ == 0) return;
  const bool is_better =
      (now == 0 && best_faults_ > 0) || merit() < best_merit_ - kLeastGain * std::abs(best_merit_);
  if (!is_better && best_ring_overload_ == 0) return;
  if (watches_ring_loads_) {
    // The draft does not know which links share a ring, and finding out takes a pass over all of it.
    const double overload = ring_overload(limited_, draft_.layout());
    draft_.add_work(limited_.state_count() / 4);
    if (overload > best_ring_overload_ || (overload == best_ring_overload_ && !is_better)) return;
    best_ring_overload_ = overload;
  }
  best_merit_ = merit();
  best_faults_ = now;
  draft_.checkpoint();
}

}  // namespace tiernet::tree
