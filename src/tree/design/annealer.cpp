#include "tree/design/annealer.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "tree/limits/tune.hpp"

namespace tiernet::tree {
namespace {

constexpr double kFirstSeverity = 100;
constexpr double kLastPenaltyFactor = 30;  // At the end of an episode, of the usual penalties.
constexpr double kCooling = 0.03;          // The last temperature, as a share of the first.
constexpr int kStages = 12;
constexpr double kLeastGain = 1e-9;  // Of the cost. Anything less could be rounding.
constexpr int kMovesPerClockReading = 256;

// How often each move is tried, of a hundred. The rest are swaps.
constexpr int kShiftShare = 2;
constexpr int kDissolveShare = 1;

}  // namespace

Annealer::Annealer(const LimitedInstance& limited, Random random, BranchPool* pool)
    : limited_(limited),
      random_(random),
      pool_(pool),
      draft_(limited),
      moves_(draft_, penalties_, random_),
      severity_(kFirstSeverity) {
  double cost = 0;
  for (int state = kRoot + 1; state < limited.state_count(); ++state) {
    if (const auto ways = limited.ways_into(state); !ways.empty())
      cost += limited.least_cost(limited.arc(ways.front()));
  }
  if (cost > 0) unit_cost_ = cost / static_cast<double>(std::max<std::size_t>(1, limited.terminals().size()));
}

double Annealer::merit() const {
  return usual_.times(severity_).value(draft_.score());
}

// Temperatures and penalties are stated in the design's own units.
void Annealer::take_measures() {
  double length = 0;
  double prizes = 0;
  double served = 0;
  for (const int index : draft_.arcs()) {
    const LimitedArc& arc = limited_.arc(index);
    if (arc.is_link()) length += arc.length;
    if (arc.leaves_out()) prizes += arc.cost;
    if (arc.kind == ArcMeaning::Kind::serve) ++served;
  }
  const auto positive = [](double amount) { return amount > 0 ? amount : 1; };
  if (draft_.score().cost > 1.001 * prizes) unit_cost_ = (draft_.score().cost - prizes) / positive(served);
  const auto customers = static_cast<double>(std::max<std::size_t>(1, limited_.terminals().size()));
  usual_ = {.overload = TUNE("PL", 1) * unit_cost_ / positive(limited_.total_load() / customers),
            .overreach = TUNE("PR", 1) * unit_cost_ / positive(length / positive(served)),
            .overdrop = TUNE("PD", 20) * unit_cost_,
            .conflict = 2 * unit_cost_};
}

bool Annealer::start_from(std::span<const int> arcs, const Stop& stop) {
  draft_.start_from(arcs);
  take_measures();
  penalties_ = usual_.times(kFirstSeverity);
  if (!moves_.complete(stop)) return false;
  draft_.settle();
  draft_.accept();
  draft_.checkpoint();
  draft_.follow_binding_drops();
  take_measures();
  if (learnt_.overload == 0) learnt_ = usual_;
  faulty_.clear();
  return true;
}

void Annealer::improve(long work, const Stop& stop) {
  if (limited_.terminals().empty()) return;
  const long until = draft_.work() + work;
  while (draft_.work() < until && !stop.requested()) run(plan_episode(), stop);
  assert(draft_.is_consistent());
}

double Annealer::log_uniform(double low, double high) {
  return low * std::pow(std::max(high / low, 1.0), random_.uniform());
}

// While limits are broken, the episodes go where they are.
int Annealer::choose_centre() {
  const auto is_faulty = [&](int state) {
    const int arc = draft_.arc_into(state);
    if (arc == kNoArc) return false;
    return draft_.branch(state).own.faults > 0 || draft_.is_in_conflict(arc);
  };
  while (!faulty_.empty() && !is_faulty(faulty_.back())) faulty_.pop_back();
  if (faulty_.empty() && draft_.score().faults > 0) {
    for (const int state : limited_.graph().nodes()) {
      if (is_faulty(state)) faulty_.push_back(state);
    }
    random_.shuffle(faulty_);
    draft_.add_work(limited_.state_count() / 16);
    severity_ = std::min(severity_ * 1.2, 1e9);
  }
  if (faulty_.empty()) {
    const int terminal = limited_.terminals()[random_.below(static_cast<int>(limited_.terminals().size()))];
    return draft_.parent(terminal) == kRoot ? terminal : draft_.parent(terminal);
  }
  int state = faulty_.back();
  faulty_.pop_back();
  // The cause may lie anywhere below.
  const double onward = 1 - log_uniform(0.01, 0.5);
  while (random_.chance(onward)) {
    const int child = moves_.child_by_size(state);
    if (child == kNoState) break;
    state = child;
  }
  return state;
}

Annealer::Episode Annealer::plan_episode() {
  Episode episode{.centre = choose_centre()};
  const double states = limited_.state_count();
  // Episodes grow with the work that has been spent in vain.
  const double effort = std::max(
      1.0, static_cast<double>(draft_.work() - work_at_last_gain_) / (TUNE("EFFORT", 3000) * states));
  const int facilities = draft_.score().facilities;
  const double area = facilities > 0 ? states / facilities : 0;
  if (facilities > 0 && random_.chance(TUNE("KICK", 0.6))) {
    episode.kick =
        static_cast<Kick>(random_.between(static_cast<int>(Kick::open), static_cast<int>(Kick::move)));
    episode.region =
        static_cast<int>(std::min({states, area * log_uniform(TUNE("KR0", 1), TUNE("KR1", 4)), 5000.0}));
  } else {
    episode.region = static_cast<int>(std::min(states, log_uniform(TUNE("R0", 60), TUNE("R1", 2000))));
  }
  episode.moves = static_cast<long>(episode.region * log_uniform(TUNE("S0", 4), TUNE("S1", 20) * effort));
  if (TUNE("LONG", 0) > 0 && draft_.work() > 300000)
    episode.moves = static_cast<long>(TUNE("LONG", 0) * episode.region);
  episode.temperature = unit_cost_ * heat_ * log_uniform(0.5, 2);
  episode.leniency = log_uniform(TUNE("L0", 0.5), TUNE("L1", 2));
  return episode;
}

bool Annealer::kick(Kick kind, int state) {
  const bool applies = draft_.arc_into(state) != kNoArc &&
                       (kind == Kick::open ? moves_.open_facility(state) : moves_.close_facility(state));
  if (!applies) {
    draft_.reject();
    return false;
  }
  draft_.settle();
  draft_.accept();
  return true;
}

void Annealer::run(const Episode& episode, const Stop& stop) {
  const std::span<const int> near = moves_.neighbourhood(episode.centre, episode.region);
  region_.assign(near.begin(), near.end());
  const auto any_state = [&] { return region_[random_.below(static_cast<int>(region_.size()))]; };
  best_merit_ = merit();
  best_faults_ = draft_.score().faults;
  const double before = best_merit_;
  const long work_before = draft_.work();
  penalties_ = learnt_.times(episode.leniency);
  outset_ = draft_.score();
  if (episode.kick == Kick::open || episode.kick == Kick::move) {
    for (int tries = 0;
         tries < 20 &&
         !kick(Kick::open, region_[random_.below(std::max(1, static_cast<int>(region_.size()) / 2))]);)
      ++tries;
  }
  if (episode.kick == Kick::close || episode.kick == Kick::move) {
    int state = episode.centre;
    while (draft_.arc_into(state) != kNoArc && limited_.is_terminal(state)) state = draft_.parent(state);
    kick(Kick::close, state);
  }
  // A facility is the quick way out of any fault, and so dear that the rest of the episode would be in vain.
  holds_facilities_ = outset_.faults == 0 && random_.chance(TUNE("HOLD", 0.4));
  least_penalty_ = log_uniform(TUNE("PMIN", 0.2), TUNE("PMAX", 2));
  const int stages = static_cast<int>(std::clamp<long>(episode.moves / (4L * episode.region), 50, 1500));
  const auto may_still_gain = [&] {
    return draft_.score().faults > outset_.faults / 2 && draft_.score().cost < best_merit_;
  };
  for (int stage = 0; stage < stages || (stage < stages * 3 / 2 && may_still_gain()); ++stage) {
    const double progress = std::min(1.0, stage / (stages - 1.0));
    const double temperature = episode.temperature * std::pow(TUNE("COOL", 0.1), progress);
    for (long move = 0; move < episode.moves / stages + 1; ++move) {
      if (move % kMovesPerClockReading == kMovesPerClockReading - 1 && stop.requested()) break;
      try_move(any_state(), temperature);
    }
    if (stage == stages / 2 && episode.kick == Kick::none) learn_penalties();
    steer_penalties(progress, std::sqrt(50.0 / stages));
    if (TUNE("TRACE", 0) > 0 && stage % (stages / 15) == 0 && episode.moves > 100000)
      std::fprintf(stderr, "E T %.3f cost %.0f over %.1f pen %.2f\n", temperature / unit_cost_,
                   draft_.score().cost, draft_.score().overload, penalties_.overload / usual_.overload);
    if (stop.requested()) break;
  }
  draft_.add_work(episode.moves / 2);
  if (episode.kick == Kick::none && outset_.faults == 0) learn_heat();
  if (TUNE("EPISODES", 0) != 0)
    std::fprintf(stderr, "E %d %d %g %g %g %ld %g %d %g\n", static_cast<int>(episode.kick), episode.region,
                 1.0 * episode.moves / episode.region, episode.temperature / unit_cost_, heat_,
                 draft_.work() - work_before, best_faults_ ? 0 : before - best_merit_, draft_.score().faults,
                 draft_.score().cost - before);
  draft_.return_to_checkpoint();
  if (best_merit_ < before) work_at_last_gain_ = draft_.work();
}

// Each penalty rises while its limit is broken and falls while it is kept, so the search stays near the
// limits.
void Annealer::steer_penalties(double progress, double pace) {
  const Score& score = draft_.score();
  const double allowance =
      unit_cost_ * (TUNE("ALLOW", 1) * std::max(0.0, 1 - progress / TUNE("AEND", 0.8)) + 1e-9);
  const auto steer = [&](double Penalties::*kind, double excess, double at_outset) {
    const bool is_broken =
        score.faults > 0 && usual_.*kind * (excess - (outset_.faults > 3 ? 0.9 * at_outset : 0)) > allowance;
    penalties_.*kind *= std::pow(
        is_broken ? (progress > 0.8 ? TUNE("UP2", 1.5) : TUNE("UP", 1.15)) : TUNE("DOWN", 0.85), pace);
    penalties_.*kind =
        std::clamp(penalties_.*kind, usual_.*kind * least_penalty_, usual_.*kind * severity_ * 10);
  };
  steer(&Penalties::overload, score.overload, outset_.overload);
  steer(&Penalties::overreach, score.overreach, outset_.overreach);
  steer(&Penalties::overdrop, score.overdrop, outset_.overdrop);
  steer(&Penalties::conflict, score.conflicts, outset_.conflicts);
}

// The right temperature differs tenfold between a wind farm and a packing problem. It is the highest from
// which an episode still finds its way back to about the cost that it set out from, a fair share of the time.
void Annealer::learn_heat() {
  const double customers =
      static_cast<double>(limited_.terminals().size() * region_.size()) / limited_.state_count();
  const bool has_returned = draft_.score().cost <= outset_.cost + TUNE("TOL", 0.001) * unit_cost_ * customers;
  heat_ =
      std::clamp(heat_ * std::exp(0.25 * (static_cast<double>(has_returned) - TUNE("RET", 0.4))), 0.003, 3.0);
}

void Annealer::learn_penalties() {
  for (const auto kind :
       {&Penalties::overload, &Penalties::overreach, &Penalties::overdrop, &Penalties::conflict})
    learnt_.*kind *= std::pow(penalties_.*kind / learnt_.*kind, 0.1);
}

void Annealer::try_move(int state, double temperature) {
  if (draft_.arc_into(state) == kNoArc) return;
  const double before = penalties_.value(draft_.score());
  const double overload = draft_.score().overload;
  const int facilities = draft_.score().facilities;
  const double draw = random_.uniform(0, 100);
  const bool applies =
      draw < TUNE("SHIFT", kShiftShare)                                      ? moves_.shift_facility(state)
      : draw < TUNE("SHIFT", kShiftShare) + TUNE("DISSOLVE", kDissolveShare) ? moves_.dissolve_branch(state)
      : draw < TUNE("SHIFT", kShiftShare) + TUNE("DISSOLVE", kDissolveShare) + TUNE("RUIN", 8)
          ? moves_.ruin_and_rejoin(state)
          : moves_.swap_link(state);
  if (!applies) return draft_.reject();
  draft_.settle();
  if (draft_.score().overload > overload + 1e-9 && random_.chance(TUNE("EJECT", 0.5))) {
    if (!moves_.relieve(state)) return draft_.reject();
    draft_.settle();
  }
  if (holds_facilities_ && draft_.score().facilities != facilities && draft_.score().faults > 0)
    return draft_.reject();
  if (holds_facilities_ && draft_.score().facilities > facilities && draft_.score().cost >= best_merit_)
    return draft_.reject();
  const double rise = penalties_.value(draft_.score()) - before;
  if (rise > 0 && (rise > 20 * temperature || !random_.chance(std::exp(-rise / temperature))))
    return draft_.reject();
  draft_.accept();
  keep_if_better();
  if (pool_ != nullptr &&
      draft_.work() > work_at_last_harvest_ + TUNE("HARVEST", 0.5) * limited_.state_count()) {
    draft_.add_work(pool_->harvest(draft_) / 4);
    work_at_last_harvest_ = draft_.work();
  }
}

void Annealer::keep_if_better() {
  const Score& score = draft_.score();
  if (score.faults > 0 && best_faults_ == 0) return;
  const bool mends_all = score.faults == 0 && best_faults_ > 0;
  if (!mends_all && merit() >= best_merit_ - kLeastGain * std::abs(best_merit_)) return;
  best_merit_ = merit();
  best_faults_ = score.faults;
  draft_.checkpoint();
}

}  // namespace tiernet::tree
