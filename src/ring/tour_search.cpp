#include "ring/tour_search.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <tuple>
#include <utility>

namespace tiernet::ring {
namespace {

constexpr int kMostRuined = 15;
constexpr int kLongestSwappedStretch = 30;
constexpr int kSmallestSwappedTour = 8;
constexpr int kMostScattered = 4;
constexpr double kHoldOffChance = 0.5;     // That a node which was taken off must stay off for one pass.
constexpr double kFreshStartChance = 0.7;  // For a small tour.
constexpr double kPartialStartChance = 0.6;

// First temperatures, in typical amounts, and the share of them that is left at the end.
constexpr double kFreshHeat = 0.6, kReheat = 0.4, kGuidedHeat = 0.1;
constexpr double kTourCooling = 0.03;

// The ways to disturb a tour. All that apply are equally likely.
enum Disturbance : std::uint8_t {
  kDropNeighbours,
  kDropStretch,
  kSwapStretches,  // On a short tour, it is the next.
  kDropScattered,  // On a tour of all nodes, it is the one before.
  // The rest need a node that is off the tour.
  kAddNeighbours,
  kAddOne,
  kDropStretchAndAddNeighbours,
  kDisturbances
};

}  // namespace

TourSearch::TourSearch(const Instance& instance, const Distances& distances, Sink& sink, std::uint64_t seed)
    : instance_(instance),
      sink_(sink),
      distances_(distances),
      random_(seed),
      has_options_(false),
      held_(instance.node_count(), -1),
      slots_(instance.node_count()) {
  for (int node = 0; node < instance.node_count(); ++node) {
    has_options_ = has_options_ || (instance.required[node] == 0 && instance.exclusive_group(node) < 0);
  }
}

double TourSearch::penalised(const Tour& tour) const {
  return tour.totals().objective() + 1e4 * instance_.typical_amount * instance_.excess(tour.totals());
}

bool TourSearch::may_leave(const Tour& tour, int node) const {
  return instance_.required[node] == 0 &&
         (instance_.group[node] < 0 || tour.in_group(instance_.group[node]) > 1);
}

bool TourSearch::may_join(const Tour& tour, int node) const {
  const int group = instance_.exclusive_group(node);
  return !tour.has(node) && !instance_.incident[node].empty() && (group < 0 || tour.in_group(group) == 0);
}

TourSearch::Slot TourSearch::best_slot(const Tour& tour, int node) const {
  if (tour.size() < 2) return {tour.size() == 0 ? node : tour.order().front(), 0};
  Slot best;
  const auto consider = [&](int a, int b) {
    const double weight = distances_.weight(node, a) + distances_.weight(node, b) - distances_.weight(a, b);
    if (weight < best.weight) best = {a, weight};
  };
  int tried = 0;
  for (const int near : distances_.nearest(node)) {
    if (!tour.has(near)) continue;
    consider(near, tour.next(near));
    consider(tour.previous(near), near);
    if (++tried == 5) return best;
  }
  int before = tour.order().back();
  for (const int after : tour.order()) consider(std::exchange(before, after), after);
  return best;
}

void TourSearch::force_on(Tour& tour, int node) {
  if (tour.has(node) || instance_.incident[node].empty()) return;
  if (const int group = instance_.exclusive_group(node); group >= 0) {
    for (const int member : instance_.members[group]) {
      if (tour.has(member) && instance_.required[member] != 0) return;
      if (tour.has(member)) tour.remove(member);
    }
  }
  tour.insert(node, best_slot(tour, node).after);
  held_[node] = step_;
}

void TourSearch::disturb(Tour& tour) {
  const int count = random_.between(1, std::clamp(tour.size() / 2, 2, kMostRuined));
  const auto take_off = [&](int node) {
    if (!tour.has(node)) return;
    tour.remove(node);
    if (random_.chance(kHoldOffChance)) held_[node] = step_;
  };
  const auto around = [&](int centre, const auto& act) {
    act(centre);
    const auto nearest = distances_.nearest(centre);
    for (const int near : nearest.first(std::min<std::size_t>(nearest.size(), count - 1))) act(near);
  };
  const auto any_on_tour = [&] { return tour.order()[random_.below(tour.size())]; };
  const bool has_choice = tour.size() < instance_.node_count();
  const int way =
      tour.size() == 0 ? kAddNeighbours : random_.below(has_choice ? kDisturbances : kAddNeighbours);
  if (way == kDropNeighbours) {
    around(any_on_tour(), take_off);
  } else if (way == kDropStretch || way == kDropStretchAndAddNeighbours) {
    for (int node = any_on_tour(), left = count; left > 0 && tour.size() > 1; --left) {
      take_off(std::exchange(node, tour.next(node)));
    }
  } else if (way < kAddNeighbours && tour.size() >= kSmallestSwappedTour &&
             (way == kSwapStretches || !has_choice)) {
    const int longest = std::min(kLongestSwappedStretch, tour.size() / 2 - 1);
    tour.swap_stretches(any_on_tour(), random_.between(1, longest), random_.between(1, longest));
  } else if (way < kAddNeighbours) {
    for (int left = std::min(count, kMostScattered); left > 0 && tour.size() > 0; --left)
      take_off(any_on_tour());
  }
  if (way < kAddNeighbours) return;
  int centre = random_.below(instance_.node_count());
  for (int tries = 0; tries < 10 && tour.has(centre); ++tries) centre = random_.below(instance_.node_count());
  if (way == kAddOne) {
    force_on(tour, centre);
  } else {
    around(centre, [&](int node) { force_on(tour, node); });
  }
}

// Puts on the required nodes, and a node of each group that lacks one.
void TourSearch::serve_rules(Tour& tour) {
  if (tour.totals().faults == 0) return;
  scratch_.clear();
  for (int node = 0; node < instance_.node_count(); ++node) {
    if (instance_.required[node] != 0 && !tour.has(node)) scratch_.push_back(node);
  }
  random_.shuffle(scratch_);
  for (const int node : scratch_) force_on(tour, node);
  scratch_.clear();
  for (int group = 0; group < instance_.members.size(); ++group) {
    if (tour.in_group(group) == 0) scratch_.push_back(group);
  }
  random_.shuffle(scratch_);
  for (const int group : scratch_) {
    double least = kNotAllowed;
    int chosen = -1;
    for (const int node : instance_.members[group]) {
      const double value =
          best_slot(tour, node).weight - tour.gain(node) + random_.uniform() * instance_.typical_amount;
      if (value < least) std::tie(least, chosen) = std::pair(value, node);
    }
    force_on(tour, chosen);
  }
}

// Drops the node that earns least: any if the tour is over a limit, else only one that loses money.
bool TourSearch::drop_one(Tour& tour) {
  const Totals& now = tour.totals();
  const bool too_long = now.length > instance_.max_length;
  const bool must = too_long || now.nodes > instance_.max_nodes;
  if (tour.size() <= (must ? 1 : instance_.min_nodes)) return false;
  double least = must ? kNotAllowed : -distances_.noise();
  int chosen = -1;
  for (const int node : tour.order()) {
    if (!may_leave(tour, node) || (held_[node] == step_ && !must)) continue;
    const Totals change = tour.detour(tour.previous(node), node, tour.next(node));
    if (!must && (change.faults < 0 || now.revenue - change.revenue < instance_.min_revenue ||
                  now.length - change.length > instance_.max_length)) {
      continue;
    }
    double worth = -change.objective() - 1e4 * instance_.typical_amount * change.faults;
    if (too_long) worth /= std::max(change.length, 1e-3 * std::abs(now.length) / now.nodes + 1e-300);
    if (held_[node] == step_) worth += 10 * std::abs(worth);
    if (worth < least) std::tie(least, chosen) = std::pair(worth, node);
  }
  if (chosen >= 0) tour.remove(chosen);
  return chosen >= 0;
}

// Adds the nodes that earn most for the length that they take, and those that the lower limits need.
bool TourSearch::add_some(Tour& tour) {
  const Totals& now = tour.totals();
  if (now.nodes >= instance_.max_nodes) return false;
  scratch_.clear();
  for (int node = 0; node < instance_.node_count(); ++node) {
    if (!may_join(tour, node)) continue;
    scratch_.push_back(node);
    slots_[node] = best_slot(tour, node);
  }
  const int size_before = tour.size();
  const double stress = random_.uniform(0.02, 0.6);
  while (now.nodes < instance_.max_nodes) {
    const bool poor = now.revenue < instance_.min_revenue;
    const bool must = poor || now.nodes < instance_.min_nodes;
    double most = must ? -kNotAllowed : distances_.noise();
    int chosen = -1;
    for (const int node : scratch_) {
      if (!may_join(tour, node) || (held_[node] == step_ && !must)) continue;
      const int after = slots_[node].after;
      const Totals change = tour.size() == 0 ? Totals() : tour.detour(after, node, tour.next(after));
      const bool fits = now.length + change.length <= instance_.max_length && change.faults <= 0;
      if (!must && !fits) continue;
      double worth = -change.objective() - 1e4 * instance_.typical_amount * (change.faults + (fits ? 0 : 1));
      if (poor && worth < 0) worth /= std::max(change.revenue, 1e-3 * instance_.typical_amount);
      if (instance_.limits_length() && worth > 0 && now.length > 0) {
        worth /= stress + std::max(0.0, change.length) * now.nodes / now.length;
      }
      if (held_[node] == step_) worth -= instance_.typical_amount;
      if (worth > most) std::tie(most, chosen) = std::pair(worth, node);
    }
    if (chosen < 0) break;
    const int before = slots_[chosen].after;
    tour.insert(chosen, before);
    for (const int node : scratch_) {
      if (tour.has(node)) continue;
      Slot& slot = slots_[node];
      if (slot.after == before || tour.size() <= 3) {
        slot = best_slot(tour, node);
        continue;
      }
      for (const int a : {before, chosen}) {
        const int b = tour.next(a);
        const double weight =
            distances_.weight(node, a) + distances_.weight(node, b) - distances_.weight(a, b);
        if (weight < slot.weight) slot = {a, weight};
      }
    }
  }
  return tour.size() > size_before;
}

// Puts another node of the same group in a node's place where that pays.
bool TourSearch::change_members(Tour& tour) {
  bool changed = false;
  for (int place = 0; instance_.members.size() > 0 && tour.size() > 2 && place < tour.size(); ++place) {
    const int node = tour.order()[place];
    if (instance_.group[node] < 0 || instance_.required[node] != 0) continue;
    const int before = tour.previous(node);
    const int after = tour.next(node);
    const auto value = [&](int member) {
      return distances_.weight(before, member) + distances_.weight(after, member) - tour.gain(member);
    };
    int best = node;
    for (const int member : instance_.members[instance_.group[node]]) {
      if (!tour.has(member) && value(member) < value(best) - distances_.noise()) best = member;
    }
    if (best == node) continue;
    tour.insert(best, node);
    tour.remove(node);
    changed = true;
  }
  return changed;
}

void TourSearch::mend(Tour& tour) {
  serve_rules(tour);
  for (int pass = 0, calm = 0; pass < 5 && calm < 1; ++pass) {
    tour.shorten();
    bool changed = change_members(tour);
    if (has_options_) {
      for (; drop_one(tour); tour.shorten()) changed = true;
      changed = add_some(tour) || changed;
    }
    // The second pass lets go of the nodes that were forced on or off.
    calm = changed || (pass == 0 && has_options_) ? 0 : 1;
    ++step_;
  }
  tour.shorten();
}

void TourSearch::anneal(Tour tour, long steps, double heat, const Stop& stop) {
  mend(tour);
  Tour candidate = tour;
  double value = kNotAllowed;
  for (long step = 0; step <= steps; ++step) {
    const double temperature =
        heat * instance_.typical_amount * std::pow(kTourCooling, 1.0 * step / (steps + 1));
    const double found = penalised(candidate);
    if (found < value - temperature * std::log(1 - random_.uniform())) {
      tour = candidate;
      value = found;
      if (!best_ || found < penalised(*best_) - distances_.noise()) {
        tour.recount();
        // The totals that the moves keep up to date are the true ones.
        assert(tour.totals().faults == candidate.totals().faults);
        best_ = tour;
        if (instance_.excess(tour.totals()) == 0) sink_.offer(tour.ring());
      }
    } else {
      candidate = tour;
    }
    if (step == steps || ((step % 16 == 0 || tour.size() > 200) && stop.requested())) return;
    disturb(candidate);
    mend(candidate);
  }
}

void TourSearch::run(long steps, const Stop& stop) {
  // A long tour is better mended than made anew, and takes less heat.
  const double smallness = best_ ? std::min(1.0, 150.0 / (best_->size() + 1)) : 1;
  if (best_ && !random_.chance(kFreshStartChance * smallness * smallness))
    return anneal(*best_, steps, kReheat * std::sqrt(smallness), stop);
  // Pair revenues make small rings and large ones separate valleys, so starts come in all sizes.
  Tour tour(instance_, distances_);
  std::vector<int> nodes(instance_.node_count());
  for (int node = 0; node < instance_.node_count(); ++node) nodes[node] = node;
  const int centre = random_.below(instance_.node_count());
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](int a, int b) { return distances_.weight(centre, a) < distances_.weight(centre, b); });
  nodes.resize(best_ && random_.chance(kPartialStartChance) ? random_.below(instance_.max_nodes + 1)
                                                            : instance_.max_nodes);
  random_.shuffle(nodes);
  for (const int node : nodes) force_on(tour, node);
  anneal(std::move(tour), steps, kFreshHeat, stop);
}

void TourSearch::run_from(std::span<const int> nodes, long steps, const Stop& stop) {
  Tour tour(instance_, distances_);
  for (const int node : nodes) {
    if (may_join(tour, node)) tour.insert(node, tour.size() == 0 ? node : tour.order().back());
  }
  anneal(std::move(tour), steps, kGuidedHeat, stop);
}

}  // namespace tiernet::ring
