#include "tree/protection/ring_moves.hpp"

#include <algorithm>
#include <array>

#include "tree/design/penalty_control.hpp"

namespace tiernet::tree {
namespace {

constexpr double kNewRingChance = 1.0 / 3;
constexpr double kSecondStretchChance = 0.4;
constexpr auto kRingNoises = std::to_array({0.0, 0.0, 0.3, 1.0});
constexpr int kNodesPerStep = 16;
constexpr int kPassesOfBalancing = 3;  // Rings that share links affect each other.
constexpr double kRoundingOfCost = 1e-12;
constexpr int kMostRingsPerMove = 6;
constexpr double kLeastEagerness = 0.3;
constexpr double kMostEagerness = 4;
constexpr auto kRingEntries = std::to_array({20, 150, Draft::kAnySize});

}  // namespace

RingMoves::RingMoves(Draft& draft, Reconnector& reconnector, Random& random)
    : draft_(draft),
      limited_(draft.limited()),
      reconnector_(reconnector),
      random_(random),
      labels_(limited_.problem().is_protected() ? limited_.state_count() : 0),
      labelled_(static_cast<int>(labels_.size())),
      left_(labels_.size()),
      has_left_(static_cast<int>(labels_.size())) {}

// A random one of the spare arcs that lead into the branch from outside, by links that can all turn round.
int RingMoves::spare_out_of(int top) {
  if (draft_.branch(top).cover == 0 || limited_.arc(draft_.arc_into(top)).level > 0) return kNoArc;
  int chosen = kNoArc;
  int count = 0;
  scratch_.assign(1, top);
  for (std::size_t next = 0; next < scratch_.size(); ++next) {
    const int spare = draft_.branch(scratch_[next]).spare;
    if (spare != kNoArc && !draft_.lies_below(limited_.arc(spare).tail, top) && random_.below(++count) == 0)
      chosen = spare;
    for (int child = draft_.first_child(scratch_[next]); child != kNoState;
         child = draft_.next_sibling(child)) {
      if (draft_.branch(child).cover != 0 && limited_.arc(draft_.arc_into(child)).reverse != kNoArc)
        scratch_.push_back(child);
    }
  }
  draft_.add_work(std::ssize(scratch_));
  return chosen;
}

// A random state whose link lies in a ring, or none.
int RingMoves::any_state_of_rings() {
  int chosen = kNoState;
  int count = 0;
  for (int node = 0; node < limited_.problem().node_count(); ++node) {
    const int state = limited_.layering().state(node, 0);
    if (draft_.branch(state).cover != 0 && random_.below(++count) == 0) chosen = state;
  }
  draft_.add_work(limited_.problem().node_count() / kNodesPerStep);
  return chosen;
}

bool RingMoves::change_ring(int state, double most_rise) {
  if (random_.chance(kNewRingChance)) return lay_ring_anew(state, most_rise);
  const int spare = spare_out_of(state);
  if (spare == kNoArc || !swap_open_point(state, spare)) return false;
  draft_.settle();
  return true;
}

bool RingMoves::lay_any_ring_anew(double most_rise) {
  const int state = any_state_of_rings();
  return state != kNoState && lay_ring_anew(state, most_rise);
}

// Takes one or two stretches out of the rings, and closes them again.
bool RingMoves::lay_ring_anew(int state, double most_rise) {
  const double before = draft_.score().cost;
  if (!open_ring(state)) return false;
  draft_.settle();
  if (random_.chance(kSecondStretchChance)) {
    if (const int second = any_state_of_rings(); second != kNoState && open_ring(second)) draft_.settle();
  }
  const double noise = kRingNoises[random_.below(kRingNoises.size())];
  close_touched(noise, (1 + noise) * (before + most_rise - draft_.score().cost));
  return true;
}

bool RingMoves::swap_open_point(int state, int spare) {
  const int link = draft_.arc_into(state);
  draft_.lift_spare(spare);
  return draft_.add_spare(link) && reconnector_.reroute(state, spare, 1);
}

// Losses grow with length times the square of the load. Their sum round the ring is least once the mean of
// the loads, by length and with opposite signs on the two sides, has been handed over.
bool RingMoves::balance(int spare) {
  const LimitedArc& open = limited_.arc(spare);
  std::array<std::vector<int>, 2> sides;
  std::array ends{open.head, open.tail};
  double length = open.length;
  double moment = 0;
  while (ends[0] != ends[1]) {
    const int side = draft_.branch(ends[0]).size <= draft_.branch(ends[1]).size ? 0 : 1;
    const LimitedArc& link = limited_.arc(draft_.arc_into(ends[side]));
    length += link.length;
    moment += (side == 0 ? 1 : -1) * link.length * draft_.branch(ends[side]).demand.sum;
    sides[side].push_back(std::exchange(ends[side], link.tail));
  }
  if (moment == 0) return false;
  const double wanted = std::abs(moment) / length;
  int best = kNoState;
  double least_miss = wanted;
  for (const int state : sides[moment > 0 ? 0 : 1]) {
    if (limited_.arc(draft_.arc_into(state)).reverse == kNoArc) break;
    const double miss = std::abs(draft_.branch(state).demand.sum - wanted);
    if (miss < least_miss) best = state;
    least_miss = std::min(least_miss, miss);
  }
  return best != kNoState && swap_open_point(best, moment > 0 ? spare : open.reverse);
}

void RingMoves::balance_all() {
  for (int pass = 0; pass < kPassesOfBalancing && limited_.problem().is_protected(); ++pass) {
    for (const int spare : draft_.layout().spares) {
      const Score before = draft_.score();
      const bool has_moved = balance(spare);
      draft_.settle();
      const Score& after = draft_.score();
      const bool is_free = after.faults <= before.faults && after.cost <= before.cost * (1 + kRoundingOfCost);
      (has_moved && is_free) ? draft_.accept() : draft_.reject();
    }
  }
  draft_.checkpoint();
}

// Takes the stretch of ring around the link into the state away, and feeds its branch the other way round.
bool RingMoves::open_ring(int state) {
  const int spare = spare_out_of(state);
  if (spare == kNoArc) return false;
  draft_.lift_spare(spare);
  return reconnector_.reroute(state, spare, 1);
}

RingMoves::Closing RingMoves::any_closing(double noise, double most_cost) {
  return {noise, most_cost, log_uniform(random_, kLeastEagerness, kMostEagerness),
          kRingEntries[random_.below(kRingEntries.size())]};
}

bool RingMoves::close_ring(int state) {
  return close(state, any_closing(0, kNoLimit));
}

void RingMoves::close_touched(double noise, double most_cost) {
  draft_.settle();
  for (int ring = 0; ring < kMostRingsPerMove; ++ring) {
    int chosen = kNoState;
    int count = 0;
    draft_.for_each_touched([&](int state) {
      if (exposure(state) > 0 && random_.below(++count) == 0) chosen = state;
    });
    const double before = draft_.score().cost;
    if (chosen == kNoState || !close(chosen, any_closing(noise, most_cost))) return;
    most_cost -= draft_.score().cost - before;
  }
}

void RingMoves::close_all(const Stop& stop) {
  std::vector<int> exposed;
  for (const int state : limited_.graph().nodes()) {
    if (exposure(state) > 0) exposed.push_back(state);
  }
  std::ranges::stable_sort(exposed, {}, [&](int state) { return draft_.branch(state).size; });
  for (const int state : exposed) {
    if (stop.requested()) return;
    if (exposure(state) > 0) close(state, {}) ? draft_.accept() : draft_.reject();
  }
}

int RingMoves::lowest_exposed(int state) {
  while (true) {
    int chosen = kNoState;
    int count = 0;
    for (int child = draft_.first_child(state); child != kNoState; child = draft_.next_sibling(child)) {
      if (exposure(child) > 0 && random_.below(++count) == 0) chosen = child;
    }
    if (chosen == kNoState) return state;
    state = chosen;
  }
}

void RingMoves::start_search(int top, const Closing& how) {
  labelled_.clear();
  has_left_.clear();
  heap_.clear();
  scratch_.clear();
  for (int state = draft_.parent(top); state != kNoState; state = draft_.parent(state))
    scratch_.push_back(state);
  double above = 0;
  for (auto state = scratch_.rbegin(); state != scratch_.rend(); ++state) {
    left_[*state] = above += exposure(*state);
    has_left_.add(*state);
  }
  least_left_ = std::min(0.0, above + exposure(top) - draft_.score().exposure);
  left_[top] = kNoLimit;
  has_left_.add(top);
  scratch_.assign(1, top);
  for (std::size_t next = 0; next < scratch_.size() && std::cmp_less(next, how.entries); ++next) {
    const int state = scratch_[next];
    heap_.push(0, state);
    labels_[state] = {};
    for (int child = draft_.first_child(state); child != kNoState; child = draft_.next_sibling(child)) {
      const LimitedArc& arc = limited_.arc(draft_.arc_into(child));
      if (arc.is_link() && arc.reverse != kNoArc) scratch_.push_back(child);
    }
  }
}

// Of a ring that ends at this taken state: the exposure that stays above it, less what it covers on that
// side. Infinite within the exposed branch.
double RingMoves::exposure_left(int state) {
  scratch_.clear();
  for (; !has_left_.has(state); state = draft_.parent(state)) scratch_.push_back(state);
  double left = left_[state];
  for (auto below = scratch_.rbegin(); below != scratch_.rend(); ++below) {
    left_[*below] = left -= exposure(*below);
    has_left_.add(*below);
  }
  return left;
}

// Returns the spare arc, whose tail is taken already. The labels lead on from its head.
int RingMoves::find_way_round(const Closing& how) {
  int best_arc = kNoArc;
  double best = kNoLimit;
  while (!heap_.empty() && heap_.top().key < std::min(how.most_cost, best - how.eagerness * least_left_)) {
    const auto [cost, state] = heap_.pop();
    if (cost > labels_[state].cost) continue;
    draft_.add_work(1);
    for (const int index : limited_.ways_into(state)) {
      const LimitedArc& arc = limited_.arc(index);
      if (!arc.is_link() || index == draft_.arc_into(state) || index == draft_.branch(state).spare) continue;
      const double further = cost + draft_.spare_cost(index) * (1 + how.noise * random_.uniform());
      if (!draft_.is_taken(arc.tail)) {
        if (arc.reverse == kNoArc || (!labelled_.add(arc.tail) && labels_[arc.tail].cost <= further))
          continue;
        labels_[arc.tail] = {further, arc.reverse};
        heap_.push(further, arc.tail);
      } else if (const double value = further + how.eagerness * exposure_left(arc.tail);
                 value < best && draft_.may_be_spare(index)) {
        best = value;
        best_arc = index;
      }
    }
  }
  return best_arc;
}

bool RingMoves::close(int state, const Closing& how) {
  start_search(lowest_exposed(state), how);
  const int spare = find_way_round(how);
  if (spare == kNoArc) return false;
  scratch_.clear();
  for (int idle = limited_.arc(spare).head; labels_[idle].onward != kNoArc;
       idle = limited_.arc(labels_[idle].onward).tail)
    scratch_.push_back(idle);
  draft_.add_spare(spare);
  for (const int idle : scratch_) draft_.hang(idle, labels_[idle].onward);
  draft_.settle();
  return true;
}

}  // namespace tiernet::tree
