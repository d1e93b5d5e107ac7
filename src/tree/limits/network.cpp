#include "tree/limits/network.hpp"

#include <algorithm>

namespace tiernet::tree {

using steiner::kRoot;

namespace {
constexpr int kHighestLevelLayer = 1;
constexpr int kConflictHorizon = 16;
}  // namespace

Network::Network(const LimitedInstance& limited)
    : limited_(limited),
      instance_(limited.instance()),
      graph_(limited.graph()),
      parent_(graph_.node_count(), -1),
      children_(graph_.node_count(), 0),
      load_(graph_.node_count(), 0),
      edge_use_(limited.problem().edge_count(), 0),
      group_use_(instance_.groups.size(), 0),
      missing_(static_cast<int>(instance_.terminals.size())),
      labelled_(graph_.node_count()),
      label_(graph_.node_count()) {
  for (const int terminal : instance_.terminals) load_[terminal] = limited.load(terminal);
}

std::vector<int> Network::arcs() const {
  std::vector<int> result = parent_;
  std::erase(result, -1);
  return result;
}

void Network::shift_load(int node, double load) {
  for (; load != 0 && instance_.layer[node] > kHighestLevelLayer; node = graph_.tail(parent_[node])) {
    // Rounding errors must not outlive the customers.
    load_[node] = children_[node] == 0 ? 0 : load_[node] + load;
    if (parent_[node] < 0) break;
  }
}

void Network::assign(int node, int arc) {
  const auto count = [&](int counted, int sign) {
    if (counted < 0) return;
    cost_ += sign * instance_.cost[counted];
    children_[graph_.tail(counted)] += sign;
    shift_load(graph_.tail(counted), sign * load_[node]);
    if (instance_.is_terminal(node)) missing_ -= sign;
    // The count that goes with a change is 1 either just after adding or just before removing.
    const auto passes = [&](int& use, int threshold) { return (sign > 0 ? ++use : use--) > threshold; };
    for (const int group : instance_.groups_of(counted))
      overfull_groups_ += passes(group_use_[group], 1) ? sign : 0;
    if (limited_.is_link(counted)) {
      const int edge = limited_.meaning(counted).edge;
      if (!passes(edge_use_[edge], 1)) cost_ += sign * limited_.trench(edge);
    }
  };
  count(std::exchange(parent_[node], arc), -1);
  count(arc, 1);
}

void Network::set_parent(int node, int arc) {
  journal_.emplace_back(node, parent_[node]);
  assign(node, arc);
}

void Network::undo(std::size_t checkpoint) {
  for (; journal_.size() > checkpoint; journal_.pop_back())
    assign(journal_.back().first, journal_.back().second);
}

void Network::prune(int node) {
  while (children_[node] == 0 && parent_[node] >= 0) {
    const int above = graph_.tail(parent_[node]);
    set_parent(node, -1);
    node = above;
  }
}

void Network::detach(int node) {
  const int above = graph_.tail(parent_[node]);
  set_parent(node, -1);
  prune(above);
}

// The most length of links on the node's own level that lies between it and anything that it supplies.
double Network::depth_below(int node) {
  double deepest = 0;
  std::vector<std::pair<int, double>> stack{{node, 0}};
  while (!stack.empty()) {
    const auto [current, depth] = stack.back();
    stack.pop_back();
    deepest = std::max(deepest, depth);
    for (const int arc : graph_.out(current)) {
      ++work_;
      if (parent_[graph_.head(arc)] == arc && limited_.is_link(arc)) {
        stack.emplace_back(graph_.head(arc), depth + limited_.length(arc));
      }
    }
  }
  return deepest;
}

// Carries a demand up a new arc. False if that breaks a limit.
bool Network::extend(int arc, Demand& demand) const {
  const int level = limited_.meaning(arc).level;
  if (limited_.is_link(arc)) {
    demand.length += limited_.length(arc);
    return !demand.counts || demand.length <= limited_.safe_reach(level);
  }
  demand.length = 0;
  return !limited_.is_facility(arc) || demand.load <= limited_.safe_capacity(level);
}

bool Network::can_supply(int node, Demand demand, bool must_reach_root) const {
  const bool top_matters = must_reach_root || limited_.safe_reach(0) != kNoLimit;
  const double load = demand.load;
  for (; node != kRoot; node = graph_.tail(parent_[node])) {
    if (!top_matters && instance_.layer[node] <= kHighestLevelLayer) return true;
    demand.load = load + load_[node];
    if (parent_[node] < 0 || !extend(parent_[node], demand)) return false;
  }
  return true;
}

// With the network, or with the nearer part of the path that the arc would extend.
bool Network::shares_group(int arc) const {
  for (const int group : instance_.groups_of(arc)) {
    if (group_use_[group] > 0) return true;
    int next = label_[graph_.head(arc)].onward;
    for (int step = 0; next >= 0 && step < kConflictHorizon;
         ++step, next = label_[graph_.head(next)].onward) {
      if (std::ranges::binary_search(instance_.groups_of(next), group)) return true;
    }
  }
  return false;
}

// One label per node, so it can miss a path that is dearer at first and shorter in the end.
int Network::search(int orphan, Cost budget, const Bias& bias) {
  const bool has_subtree = children_[orphan] > 0;
  const bool measures = has_subtree && limited_.safe_reach(instance_.layer[orphan] / 2) != kNoLimit;
  heap_.clear();
  labelled_.clear();
  labelled_.add(orphan);
  label_[orphan] = {
      0,
      {measures ? depth_below(orphan) : 0, load_[orphan], has_subtree || limited_.is_customer(orphan)},
      -1};
  heap_.push(0, orphan);
  while (!heap_.empty()) {
    const auto [price, node] = heap_.pop();
    Label label = label_[node];
    if (price > label.price) continue;
    const bool held = holds(node);
    if (held) {
      if (can_supply(node, label.demand, has_subtree)) return node;
      if (has_subtree || !limited_.is_link(parent_[node])) continue;
      label.demand.load += load_[node];
    }
    work_ += graph_.in(node).size();
    for (const int arc : graph_.in(node)) {
      const ArcMeaning& meaning = limited_.meaning(arc);
      if (held && meaning.kind != ArcMeaning::Kind::facility) continue;
      if (meaning.kind == ArcMeaning::Kind::leave_out && !bias.may_leave_out) continue;
      Label next{price + (arc == bias.free_facility ? 0 : static_cast<double>(instance_.cost[arc])),
                 label.demand, arc};
      if (meaning.kind == ArcMeaning::Kind::link) {
        if (edge_use_[meaning.edge] == 0) next.price += static_cast<double>(limited_.trench(meaning.edge));
        next.price += bias.length_price * limited_.length(arc);
      }
      const int tail = graph_.tail(arc);
      if (next.price >= static_cast<double>(budget) ||
          (labelled_.has(tail) && next.price >= label_[tail].price))
        continue;
      if (!extend(arc, next.demand) || shares_group(arc)) continue;
      labelled_.add(tail);
      label_[tail] = next;
      heap_.push(next.price, tail);
    }
  }
  return -1;
}

// `path` runs from the supply downwards. Nodes on it that had a parent leave it.
bool Network::build(std::span<const int> path) {
  const std::size_t before = checkpoint();
  for (const int arc : path) set_parent(graph_.head(arc), arc);
  for (std::size_t entry = before; entry < before + path.size(); ++entry) {
    if (journal_[entry].second >= 0) prune(graph_.tail(journal_[entry].second));
  }
  if (overfull_groups_ == 0) return true;
  undo(before);
  return false;
}

bool Network::attach(int orphan, Cost budget, const Bias& bias) {
  const int start = search(orphan, budget, bias);
  if (start < 0) return false;
  path_.clear();
  for (int arc = label_[start].onward; arc >= 0; arc = label_[graph_.head(arc)].onward) path_.push_back(arc);
  return build(path_);
}

bool Network::attach_along(int terminal, std::span<const int> parents) {
  Demand demand{0, load_[terminal], limited_.is_customer(terminal)};
  path_.clear();
  labelled_.clear();
  int node = terminal;
  for (; !holds(node); node = graph_.tail(parents[node])) {
    if (parents[node] < 0 || !labelled_.add(node) || !extend(parents[node], demand)) return false;
    path_.push_back(parents[node]);
  }
  std::reverse(path_.begin(), path_.end());
  return can_supply(node, demand, false) && build(path_);
}

}  // namespace tiernet::tree
