#include "ring/detour_search.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace tiernet::ring {
namespace {

constexpr double kShortDetourChance = 0.8;
constexpr int kShortDetourLinks = 4;
constexpr int kMostWaypoints = 3;
constexpr int kLongestWalk = 6;
constexpr double kLeaveAnotherWayChance = 0.7;
constexpr double kDetourCooling = 0.05;

// The price of a broken limit, in typical amounts. It rises as the search goes from 0 to 1.
double excess_price(double progress) {
  constexpr double kFirst = 3, kGrowth = 100;
  return kFirst * std::pow(kGrowth, progress);
}

}  // namespace

DetourSearch::DetourSearch(const Instance& instance, Sink& sink, std::uint64_t seed)
    : instance_(instance),
      sink_(sink),
      random_(seed),
      blocked_(instance.node_count()),
      reached_(instance.node_count()),
      distance_(instance.node_count()),
      edge_in_(instance.node_count()) {}

// Appends a short path under random weights, without its last node, and blocks its nodes.
bool DetourSearch::extend(Ring& path, int from, int to, int banned_edge) {
  reached_.clear();
  heap_.clear();
  reached_.add(to);
  distance_[to] = 0;
  heap_.push(0, to);
  const double unit = instance_.typical_amount;
  // Lengths count by their share of the limit, since a price for each unit of slight lengths would overflow.
  const double price_of_limit = unit * instance_.min_nodes;
  while (!heap_.empty() && heap_.top().item != from) {
    const auto [distance, node] = heap_.pop();
    if (distance > distance_[node]) continue;
    for (const int index : instance_.incident[node]) {
      const Edge& edge = instance_.edges[index];
      const int next = edge.other(node);
      if (index == banned_edge || (blocked_.has(next) && next != from)) continue;
      const double net = instance_.required[next] != 0 ? 0 : edge.cost - instance_.revenue[next];
      const double share = instance_.max_length > 0 ? edge.length / instance_.max_length : 0;
      const double weight = std::max(0.0, net + price_of_limit * share) + 0.3 * unit;
      const double onward = distance + weight * random_.uniform(0.1, 1);
      if (!reached_.add(next) && onward >= distance_[next]) continue;
      distance_[next] = onward;
      edge_in_[next] = index;
      heap_.push(onward, next);
    }
  }
  if (heap_.empty()) return false;
  for (int node = from; node != to; node = instance_.edges[edge_in_[node]].other(node)) {
    path.nodes.push_back(node);
    path.edges.push_back(edge_in_[node]);
    blocked_.add(node);
  }
  return true;
}

bool DetourSearch::start_anywhere(Ring& ring) {
  int node = random_.below(instance_.node_count());
  for (int other = 0; other < instance_.node_count(); ++other) {
    if (instance_.required[other] != 0) node = other;
  }
  const auto incident = instance_.incident[node];
  if (incident.empty()) return false;
  const int edge = incident[random_.below(static_cast<int>(incident.size()))];
  ring = {{node}, {edge}};
  blocked_.clear();
  return extend(ring, instance_.edges[edge].other(node), node, edge);
}

bool DetourSearch::reroute(const Ring& ring, Ring& changed) {
  const int size = static_cast<int>(ring.nodes.size());
  const int replaced = random_.between(
      1, random_.chance(kShortDetourChance) ? std::min(size - 1, kShortDetourLinks) : size - 1);
  const int first = random_.below(size);
  changed.nodes.clear();
  changed.edges.clear();
  blocked_.clear();
  for (int kept = 0; kept < size - replaced; ++kept) {
    changed.nodes.push_back(ring.nodes[(first + kept) % size]);
    changed.edges.push_back(ring.edges[(first + kept) % size]);
    blocked_.add(changed.nodes.back());
  }
  const int open_end = (first + size - replaced) % size;
  int from = ring.nodes[open_end];
  blocked_.add(from);
  // Waypoints a short walk away lead the path where the shortest would not go.
  for (int waypoints = random_.below(kMostWaypoints + 1); waypoints > 0; --waypoints) {
    int waypoint = from;
    for (int walked = random_.between(1, kLongestWalk); walked > 0; --walked) {
      const auto incident = instance_.incident[waypoint];
      const int next =
          instance_.edges[incident[random_.below(static_cast<int>(incident.size()))]].other(waypoint);
      if (!blocked_.has(next)) waypoint = next;
    }
    if (waypoint == from) continue;
    if (!extend(changed, from, waypoint, -1)) return false;
    blocked_.add(from = waypoint);
  }
  const int banned = changed.edges.size() == 1                ? changed.edges[0]
                     : random_.chance(kLeaveAnotherWayChance) ? ring.edges[open_end]
                                                              : -1;
  return extend(changed, from, ring.nodes[first], banned);
}

void DetourSearch::run(Ring start, long steps, const Stop& stop) {
  Ring ring;
  Ring candidate = std::move(start);
  double value = kNotAllowed;
  double best = kNotAllowed;
  const double unit = instance_.typical_amount;
  for (long step = 0; step < steps && (step % 16 != 0 || !stop.requested()); ++step) {
    const bool is_given = step == 0 && !candidate.nodes.empty();
    if (!is_given && !(ring.nodes.empty() ? start_anywhere(candidate) : reroute(ring, candidate))) continue;
    assert(candidate.nodes.size() == candidate.edges.size());
    const Totals totals = instance_.totals(candidate);
    const double excess = instance_.excess(totals);
    if (excess == 0 && totals.objective() < best && totals.objective() <= sink_.cutoff()) {
      best = totals.objective();
      sink_.offer(candidate);
    }
    const double progress = static_cast<double>(step) / static_cast<double>(steps);
    const double found = totals.objective() + excess * unit * excess_price(progress);
    if (found < value - unit * std::pow(kDetourCooling, progress) * std::log(1 - random_.uniform())) {
      std::swap(ring, candidate);
      value = found;
    } else if (step % 64 == 0) {
      const Totals held = instance_.totals(ring);
      value = held.objective() + instance_.excess(held) * unit * excess_price(progress);
    }
  }
}

}  // namespace tiernet::ring
