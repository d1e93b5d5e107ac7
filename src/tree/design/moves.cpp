#include "tree/design/moves.hpp"

#include <algorithm>
#include <array>

namespace tiernet::tree {
namespace {

constexpr int kNearestWays = 10;  // In a dense graph, most swaps stay among these.
constexpr double kFarWayChance = 0.15;
constexpr double kClimbChance = 0.5;
constexpr double kLongClimbChance = 0.9;
constexpr double kLongSwapChance = 0.2;
constexpr double kLongShiftChance = 0.3;
constexpr double kNewFacilityChance = 0.02;
// A new facility takes over a share between these of its area.
constexpr double kLeastShareOfArea = 0.1;
constexpr double kMostShareOfArea = 0.6;
constexpr auto kPatiences = std::to_array({8, 8, 30, 30, 150});
constexpr int kFacilityPatience = 3000;
constexpr int kRejoinPatience = 400;
constexpr auto kRuinSizes = std::to_array({1, 2, 3, 4, 6, 9, 14});
constexpr auto kEntryCounts = std::to_array({1, 4, 12, 40});
constexpr auto kNoises = std::to_array({0.0, 0.1, 0.5});
constexpr auto kPrizeFactors = std::to_array({0.0, 1.0, 1.0, 2.0, 8.0});
constexpr double kStripChance = 0.5;
constexpr int kLargestDissolvedBranch = 150;
constexpr int kLeastHorizon = 1500;
constexpr int kPiecesOfClosedArea = 8;
constexpr double kRelianceOnNeighbours = 1000;  // How much dearer a facility seems while one is being closed.

template <class List>
auto any_of_these(const List& list, Random& random) {
  return list[random.below(static_cast<int>(list.size()))];
}

}  // namespace

Moves::Moves(Draft& draft, const Penalties& penalties, Random& random)
    : draft_(draft),
      limited_(draft.limited()),
      random_(random),
      reconnector_(draft, penalties, random),
      rings_(draft, reconnector_, random),
      root_way_(limited_.state_count(), kNoArc),
      is_near_(limited_.state_count()) {
  for (const int arc : limited_.graph().out(kRoot)) {
    if (limited_.is_usable(arc)) root_way_[limited_.arc(arc).head] = arc;
  }
}

int Moves::facility_arc_into(int state) const {
  for (const int arc : limited_.ways_into(state)) {
    if (limited_.arc(arc).is_facility()) return arc;
  }
  return kNoArc;
}

int Moves::area_top(int state) const {
  while (arc_into(state).is_link() && draft_.parent(state) != kRoot) state = draft_.parent(state);
  return state;
}

int Moves::child_by_size(int state) {
  int chosen = kNoState;
  int weight = 0;
  for (int child = draft_.first_child(state); child != kNoState; child = draft_.next_sibling(child)) {
    if (!can_turn(child)) continue;
    weight += draft_.branch(child).size;
    if (random_.below(weight) < draft_.branch(child).size) chosen = child;
  }
  return chosen;
}

// In a dense graph: mostly one of the nearest, or the way from the root, which a branch needs however far it
// is.
int Moves::any_way_into(int state) {
  const std::span<const int> ways = limited_.ways_into(state);
  const int count = static_cast<int>(ways.size());
  if (count <= kNearestWays) return ways[random_.below(count)];
  if (root_way_[state] != kNoArc && random_.chance(kFarWayChance)) return root_way_[state];
  return ways[random_.below(random_.chance(kFarWayChance) ? count : kNearestWays)];
}

bool Moves::swap_link(int state) {
  const int arc = any_way_into(state);
  const LimitedArc& way = limited_.arc(arc);
  if (arc == draft_.arc_into(state) || draft_.parent(way.tail) == state) return false;
  // A new facility hardly ever pays without further changes.
  if (way.is_facility() && !random_.chance(kNewFacilityChance) && !draft_.is_taken(way.tail)) return false;
  int top = state;
  const double climb = random_.chance(kLongSwapChance) ? kLongClimbChance : kClimbChance;
  while (can_turn(top) && (draft_.has_one_child(draft_.parent(top)) || random_.chance(climb)) &&
         draft_.parent(top) != way.tail)
    top = draft_.parent(top);
  return reconnector_.reroute(top, arc, any_of_these(kPatiences, random_));
}

bool Moves::shift_facility(int state) {
  const int top = area_top(state);
  if (!arc_into(top).is_facility()) return false;
  // A random walk down the area, by size, so that it mostly stays near the middle.
  int site = top;
  const double onward = random_.chance(kLongShiftChance) ? kLongClimbChance : kClimbChance;
  do {
    const int chosen = child_by_size(site);
    if (chosen == kNoState) break;
    site = chosen;
  } while (random_.chance(onward) || facility_arc_into(site) == kNoArc);
  const int arc = facility_arc_into(site);
  return site != top && arc != kNoArc && reconnector_.reroute(top, arc, kRejoinPatience);
}

bool Moves::open_facility(int state) {
  const int arc = facility_arc_into(state);
  if (arc == kNoArc || arc == draft_.arc_into(state)) return false;
  const double size =
      random_.uniform(kLeastShareOfArea, kMostShareOfArea) * draft_.branch(area_top(state)).size;
  int top = state;
  while (can_turn(top) && arc_into(draft_.parent(top)).is_link() && draft_.branch(top).size < size)
    top = draft_.parent(top);
  return reconnector_.reroute(top, arc, kFacilityPatience);
}

bool Moves::close_facility(int state) {
  const int top = area_top(state);
  if (!arc_into(top).is_facility()) return false;
  near_.assign(1, top);
  for (std::size_t next = 0; next < near_.size(); ++next) {
    for (int child = draft_.first_child(near_[next]); child != kNoState; child = draft_.next_sibling(child)) {
      if (can_turn(child)) near_.push_back(child);
    }
  }
  loose_.clear();
  cut(top);
  for (int piece = random_.below(kPiecesOfClosedArea); piece > 0; --piece) cut(any_of_these(near_, random_));
  return rejoin(
      {.entries = Draft::kAnySize, .patience = kFacilityPatience, .facility_factor = kRelianceOnNeighbours});
}

bool Moves::ruin_and_rejoin(int state) {
  loose_.clear();
  const int count = any_of_these(kRuinSizes, random_);
  const bool strips = random_.chance(kStripChance);
  const bool takes_trenches = random_.chance(0.5);
  for (const int near : neighbourhood({&state, 1}, 2 * count)) {
    if (near != state && random_.chance(0.5)) continue;
    if (takes_trenches) cut_trench(near);
    if (strips) strip(near);
    cut(near);
  }
  return rejoin({.entries = any_of_these(kEntryCounts, random_),
                 .patience = kRejoinPatience,
                 .noise = any_of_these(kNoises, random_),
                 .prize_factor = limited_.has_prizes() ? any_of_these(kPrizeFactors, random_) : 1});
}

bool Moves::relieve(int state) {
  int full = state;
  while (full > kRoot && draft_.branch(full).own.overload == 0) full = draft_.parent(full);
  if (full <= kRoot) return false;
  const double excess = draft_.branch(full).own.overload;
  int other = full;
  do {
    const int child = child_by_size(other);
    if (child == kNoState || 2 * draft_.branch(child).demand.sum < excess) break;
    other = child;
  } while (random_.chance(kLongClimbChance));
  if (other == state) return false;
  loose_.clear();
  if (other == full || random_.chance(kStripChance / 2)) strip(other);
  cut(other);
  return rejoin({.entries = any_of_these(kEntryCounts, random_), .patience = kPatiences.back()});
}

bool Moves::dissolve_branch(int state) {
  if (draft_.branch(state).size > kLargestDissolvedBranch) return false;
  draft_.list_branch(state, near_);
  loose_.clear();
  for (const int below : near_) {
    if (limited_.is_terminal(below)) cut(below);
  }
  return rejoin({.patience = kRejoinPatience,
                 .noise = any_of_these(kNoises, random_),
                 .prize_factor = limited_.has_prizes() ? any_of_these(kPrizeFactors, random_) : 1});
}

std::span<const int> Moves::neighbourhood(std::span<const int> centres, int count) {
  is_near_.clear();
  is_near_.add(kRoot);
  for (const int state : centres) is_near_.add(state);
  near_.assign(centres.begin(), centres.end());
  const auto add = [&](int other) {
    if (std::ssize(near_) < count && is_near_.add(other)) near_.push_back(other);
  };
  // In a dense graph the nearest ways come first, and the others only if there is room left.
  for (const int most_ways : {kNearestWays, Draft::kAnySize}) {
    for (std::size_t next = 0; next < near_.size() && std::ssize(near_) < count; ++next) {
      const std::span<const int> ways = limited_.ways_into(near_[next]);
      for (const int arc : ways.first(std::min<std::size_t>(ways.size(), most_ways)))
        add(limited_.arc(arc).tail);
      const std::span<const int> exits = limited_.graph().out(near_[next]);
      for (const int arc : exits) {
        const LimitedArc& exit = limited_.arc(arc);
        if (limited_.is_usable(arc) &&
            (std::ssize(exits) <= most_ways || !exit.is_link() || draft_.arc_into(exit.head) == arc))
          add(exit.head);
      }
    }
  }
  draft_.add_work(std::ssize(near_) / 2);
  return near_;
}

void Moves::cut(int state) {
  if (draft_.arc_into(state) == kNoArc) return;
  const int above = draft_.parent(state);
  draft_.hang(state, kNoArc);
  draft_.prune(above);
  loose_.push_back(state);
}

// A state that is stripped of its links moves with its own customer alone.
void Moves::strip(int state) {
  for (int child = draft_.first_child(state); child != kNoState;) {
    const int next = draft_.next_sibling(child);
    if (can_turn(child)) cut(child);
    child = next;
  }
}

// Cuts the other levels' links in the trench of the state's own link.
void Moves::cut_trench(int state) {
  if (draft_.arc_into(state) == kNoArc || arc_into(state).trench < 0) return;
  const int trench = arc_into(state).trench;
  const TreeEdge& edge = limited_.problem().edge(trench);
  for (int level = 0; level < limited_.problem().level_count(); ++level) {
    for (const int end : {edge.from, edge.to}) {
      const int other = limited_.layering().state(end, level);
      if (other != state && draft_.arc_into(other) != kNoArc && arc_into(other).trench == trench) cut(other);
    }
  }
}

bool Moves::rejoin(Reconnection how) {
  // A loose branch that starts with a bare path is better off without it.
  for (int& top : loose_) {
    while (draft_.has_one_child(top) && !draft_.is_pinned(top) &&
           (limited_.ways_into(draft_.first_child(top)).size() > 1 || random_.chance(0.5))) {
      top = draft_.first_child(top);
      draft_.hang(top, kNoArc);
    }
  }
  std::erase_if(loose_, [&](int top) { return !draft_.is_taken(top) && !limited_.is_terminal(top); });
  long size = kLeastHorizon;
  for (const int top : loose_) size += draft_.branch(top).size;
  how.horizon = static_cast<int>(std::min<long>(size, Draft::kAnySize - 1));
  draft_.settle(how.horizon);
  random_.shuffle(loose_);
  if (random_.chance(0.5))
    std::ranges::stable_sort(loose_, std::greater(), [&](int top) { return draft_.branch(top).demand.sum; });
  // One branch may stand in the way of another, which then waits for it.
  while (!loose_.empty()) {
    const auto is_joined = [&](int top) {
      if (!reconnector_.reconnect(top, how)) return false;
      draft_.settle(how.horizon);
      return true;
    };
    if (std::erase_if(loose_, is_joined) == 0) return false;
  }
  return true;
}

bool Moves::expand(std::span<const int> states, const Stop& stop) {
  bool has_tried = false;
  for (const int state : states) {
    if (!limited_.is_terminal(state) || !arc_into(state).leaves_out()) continue;
    if (stop.requested()) break;
    has_tried = true;
    draft_.hang(state, kNoArc);
    draft_.settle(kLeastHorizon);
    reconnector_.reconnect(state, {.horizon = kLeastHorizon, .prize_factor = kNoLimit});
  }
  return has_tried;
}

bool Moves::complete(const Stop& stop) {
  std::vector<int> waiting;
  for (const int terminal : limited_.terminals()) {
    if (draft_.arc_into(terminal) == kNoArc) waiting.push_back(terminal);
  }
  random_.shuffle(waiting);
  // A trunk path cannot be led to its end once customers hang from it.
  std::stable_partition(waiting.begin(), waiting.end(),
                        [&](int terminal) { return !limited_.is_customer(terminal); });
  for (const int terminal : waiting) {
    draft_.hang(terminal, kNoArc);
    draft_.settle(kLeastHorizon);
    if (stop.requested() || !reconnector_.reconnect(terminal, {.horizon = kLeastHorizon})) return false;
  }
  return true;
}

}  // namespace tiernet::tree
