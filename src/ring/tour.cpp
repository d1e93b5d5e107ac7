#include "ring/tour.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

namespace tiernet::ring {
namespace {

constexpr int kNeighbours = 10;
constexpr int kLongestMovedStretch = 3;

}  // namespace

Distances::Distances(const Instance& instance) : size_(instance.node_count()), edge_(size_ * size_, -1) {
  double costs = 0;
  double lengths = 0;
  for (const Edge& edge : instance.edges) {
    costs += std::abs(edge.cost);
    lengths += std::abs(edge.length);
  }
  // Lengths count by their share of all, since a price for each unit of slight lengths would overflow.
  const double price_of_all = costs > 0 ? costs : lengths;
  const auto weigh = [&](int edge) {
    const double share = lengths > 0 ? instance.edges[edge].length / lengths : 0;
    return instance.edges[edge].cost + price_of_all * share;
  };
  double heaviest = instance.typical_amount;
  for (int edge = 0; edge < instance.edge_count(); ++edge)
    heaviest = std::max(heaviest, std::abs(weigh(edge)));
  weight_.assign(size_ * size_, 20 * heaviest);
  noise_ = 1e-12 * heaviest;
  for (int edge = 0; edge < instance.edge_count(); ++edge) {
    const std::size_t a = instance.edges[edge].from;
    const std::size_t b = instance.edges[edge].to;
    if (weigh(edge) >= weight_[a * size_ + b]) continue;
    weight_[a * size_ + b] = weight_[b * size_ + a] = weigh(edge);
    edge_[a * size_ + b] = edge_[b * size_ + a] = edge;
  }
  // Where rings are small, most neighbours are off them.
  const int wanted = std::min(60, kNeighbours * instance.node_count() / std::max(1, instance.max_nodes) *
                                      (instance.min_nodes < instance.max_nodes ? 2 : 1));
  std::vector<int> others;
  for (int node = 0; node < instance.node_count(); ++node) {
    others.clear();
    for (int other = 0; other < instance.node_count(); ++other) {
      if (edge(node, other) >= 0) others.push_back(other);
    }
    const auto end = others.begin() + std::min<std::ptrdiff_t>(std::ssize(others), wanted);
    std::partial_sort(others.begin(), end, others.end(), [&](int a, int b) {
      return std::pair(weight(node, a), a) < std::pair(weight(node, b), b);
    });
    others.erase(end, others.end());
    nearest_.add(others);
  }
}

Tour::Tour(const Instance& instance, const Distances& distances)
    : instance_(&instance),
      distances_(&distances),
      order_(instance.node_count()),
      in_group_(instance.members.size(), 0),
      gain_(instance.revenue),
      is_touched_(instance.node_count(), 0) {
  totals_.faults = instance.members.size();
  for (const char required : instance.required) totals_.faults += required;
}

void Tour::count_link(Totals& totals, int a, int b, int sign) const {
  if (a == b) return;
  const int edge = distances_->edge(a, b);
  if (edge < 0) {
    totals.faults += sign;
  } else {
    totals.cost += sign * instance_->edges[edge].cost;
    totals.length += sign * instance_->edges[edge].length;
  }
}

Totals Tour::detour(int a, int node, int b) const {
  Totals change;
  count_link(change, a, node, 1);
  count_link(change, node, b, 1);
  count_link(change, a, b, -1);
  change.revenue = gain_[node];
  return change;
}

// The node is on the tour, and has just come or is about to go.
void Tour::count_node(int node, int sign) {
  count_link(totals_, previous(node), node, sign);
  count_link(totals_, node, next(node), sign);
  count_link(totals_, previous(node), next(node), -sign);
  totals_.nodes += sign;
  totals_.revenue += sign * gain_[node];
  totals_.faults -= sign * instance_->required[node];
  for (const int index : instance_->pairs_at[node]) {
    const Pair& pair = instance_->pairs[index];
    gain_[pair.from + pair.to - node] += sign * pair.revenue;
  }
  if (const int group = instance_->group[node]; group >= 0) {
    const int others = in_group_[group] - static_cast<int>(sign < 0);
    totals_.faults += sign * (others == 0 ? -1 : static_cast<int>(instance_->one_per_group));
    in_group_[group] += sign;
  }
  for (const int near : {previous(node), node, next(node)}) touch(near);
}

void Tour::touch(int node) {
  if (is_touched_[node] != 0) return;
  is_touched_[node] = 1;
  touched_.push_back(node);
}

void Tour::insert(int node, int after) {
  order_.insert(node, after);
  count_node(node, 1);
}

void Tour::remove(int node) {
  assert(has(node));
  count_node(node, -1);
  order_.remove(node);
}

Ring Tour::ring() const {
  assert(totals_.faults == 0);
  Ring ring{order(), {}};
  for (const int node : order()) ring.edges.push_back(distances_->edge(node, next(node)));
  return ring;
}

void Tour::recount() {
  Tour fresh(*instance_, *distances_);
  for (const int node : order()) fresh.insert(node, previous(node));
  gain_ = fresh.gain_;
  totals_ = fresh.totals_;
}

// Replaces the links a-b and c-d, which run the same way round, by a-c and b-d.
void Tour::exchange(int a, int b, int c, int d) {
  count_link(totals_, a, b, -1);
  count_link(totals_, c, d, -1);
  count_link(totals_, a, c, 1);
  count_link(totals_, b, d, 1);
  for (const int node : {a, b, c, d}) touch(node);
  order_.exchange(a, b, c, d);
}

bool Tour::try_two_opt(int a) {
  const Distances& table = *distances_;
  for (const bool forwards : {true, false}) {
    const int b = forwards ? next(a) : previous(a);
    for (const int c : table.nearest(a)) {
      const double saved = table.weight(a, b) - table.weight(a, c);
      if (saved <= 0) break;
      if (!has(c)) continue;
      const int d = forwards ? next(c) : previous(c);
      if (d == a || saved + table.weight(c, d) - table.weight(b, d) <= table.noise()) continue;
      exchange(a, b, c, d);
      return true;
    }
  }
  return false;
}

// Moves a short stretch that starts at `first` next to one of its neighbours.
bool Tour::try_or_opt(int first) {
  const Distances& table = *distances_;
  for (const bool forwards : {true, false}) {
    const auto onward = [&](int node) { return forwards ? next(node) : previous(node); };
    const auto backward = [&](int node) { return forwards ? previous(node) : next(node); };
    const int before = backward(first);
    int last = first;
    for (int count = 1; count <= kLongestMovedStretch && count + 3 <= size(); ++count, last = onward(last)) {
      const int after = onward(last);
      const double saved =
          table.weight(before, first) + table.weight(last, after) - table.weight(before, after);
      const auto in_stretch = [&](int node) {
        return node == first || node == last || (count == 3 && node == onward(first));
      };
      for (const int c : table.nearest(first)) {
        if (table.weight(first, c) >= saved + table.weight(before, first)) break;
        if (!has(c) || in_stretch(c)) continue;
        for (const int d : {onward(c), backward(c)}) {
          const double added = table.weight(c, first) + table.weight(last, d) - table.weight(c, d);
          if (in_stretch(d) || saved - added <= table.noise()) continue;
          const bool keeps_direction = d == onward(c);
          const int u = keeps_direction ? c : d;
          const int v = keeps_direction ? d : c;
          if (v == before) continue;
          exchange(before, first, u, v);
          if (u != after) exchange(before, u, after, last);
          if (keeps_direction && first != last) exchange(u, last, first, v);
          return true;
        }
      }
    }
  }
  return false;
}

void Tour::shorten() {
  while (!touched_.empty()) {
    const int node = touched_.back();
    touched_.pop_back();
    is_touched_[node] = 0;
    if (has(node) && size() > 3 && !try_two_opt(node)) try_or_opt(node);
  }
}

void Tour::swap_stretches(int node, int first_size, int second_size) {
  const auto at = [&](int steps) { return order()[(order_.place(node) + steps) % size()]; };
  const int first_start = at(1);
  const int first_end = at(first_size);
  const int second_start = at(first_size + 1);
  const int second_end = at(first_size + second_size);
  const int after = at(first_size + second_size + 1);
  exchange(node, first_start, second_end, after);
  if (second_size > 1) exchange(node, second_end, second_start, first_end);
  if (first_size > 1) exchange(second_end, first_end, first_start, after);
}

}  // namespace tiernet::ring
