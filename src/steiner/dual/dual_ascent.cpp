#include "steiner/dual/dual_ascent.hpp"

#include <algorithm>
#include <cmath>

#include "graph/heap.hpp"
#include "graph/marks.hpp"
#include "graph/union_find.hpp"

namespace tiernet::steiner {
namespace {

// A component is searched afresh on each turn, so it keeps the turn until its score is this much too large.
constexpr double kPatience = 2;
constexpr double kCrossingPenalty = 20;
constexpr int kMostServers = 12;  // Arcs into a terminal, for it to be worth watching.

class Ascent {
 public:
  Ascent(const Instance& instance, DualBound& dual, const AscentSettings& settings)
      : instance_(instance),
        graph_(instance.graph),
        dual_(dual),
        settings_(settings),
        in_guide_(graph_.arc_count(), 0),
        stands_for_(graph_.node_count(), -1),
        feeder_(graph_.node_count()),
        inside_(graph_.node_count()) {
    for (const int arc : settings.guide) in_guide_[arc] = 1;
    for (const int terminal : instance.terminals) {
      if (graph_.in(terminal).size() <= kMostServers) {
        for (const int arc : graph_.in(terminal)) stands_for_[graph_.tail(arc)] = terminal;
      }
    }
    for (const int terminal : instance.terminals) stands_for_[terminal] = terminal;
    stands_for_[kRoot] = kRoot;
  }

  long run(Random& random, const Stop& stop) {
    std::vector<int> terminals = instance_.terminals;
    random.shuffle(terminals);
    for (const int terminal : terminals) queue_.push(graph_.in(terminal).size(), terminal);
    while (!queue_.empty() && dual_.bound < kInfiniteCost && !should_stop(stop))
      take_turn(queue_.pop().item, stop);
    return work_;
  }

 private:
  bool should_stop(const Stop& stop) {
    if (work_ < next_look_) return false;
    if (stop.requested()) return true;
    next_look_ = work_ + 1'000'000;
    return false;
  }

  void take_turn(int terminal, const Stop& stop) {
    const double allowed = queue_.empty() ? HUGE_VAL : kPatience * queue_.top().key;
    inside_.clear();
    inside_.add(terminal);
    fresh_.assign(1, terminal);
    cut_.clear();
    while (grow(terminal) && !should_stop(stop)) {
      const auto [step, crossings] = tidy_cut();
      const double score =
          static_cast<double>(cut_.size()) * (1 + kCrossingPenalty * std::max(0, crossings - 1));
      if (score > allowed) return queue_.push(score, terminal);
      if (cut_.empty()) {
        dual_.bound = kInfiniteCost;
        return;
      }
      raise(step, terminal);
    }
  }

  // Whatever reaches such a terminal reaches the component too. A customer that can take several levels has
  // no arc out, so it is never inside another's component, but it is soon surrounded.
  bool surrounds(int terminal) const {
    for (const int arc : graph_.in(terminal)) {
      if (!inside_.has(graph_.tail(arc))) return false;
    }
    return true;
  }

  // Takes in all that reaches the fresh nodes for free. False if the terminal has no more to do.
  bool grow(int terminal) {
    for (std::size_t next = 0; next < fresh_.size(); ++next) {
      const int node = fresh_[next];
      const int other = stands_for_[node];
      if (other >= 0 && (other == node || surrounds(other)) && feeder_.unite(terminal, other)) return false;
      work_ += graph_.in(node).size();
      for (const int arc : graph_.in(node)) {
        const int tail = graph_.tail(arc);
        if (dual_.reduced_cost[arc] > 0) {
          if (!inside_.has(tail)) cut_.push_back(arc);
        } else if (inside_.add(tail)) {
          fresh_.push_back(tail);
        }
      }
    }
    fresh_.clear();
    return true;
  }

  // Drops the arcs that now start inside. Returns the least reduced cost of the rest, and how many are the
  // guide's.
  std::pair<Cost, int> tidy_cut() {
    std::size_t kept = 0;
    for (const int arc : cut_) {
      cut_[kept] = arc;
      kept += static_cast<std::size_t>(!inside_.has(graph_.tail(arc)));
    }
    work_ += static_cast<long>(cut_.size());
    cut_.resize(kept);
    Cost least = kInfiniteCost;
    int crossings = 0;
    for (const int arc : cut_) {
      least = std::min(least, dual_.reduced_cost[arc]);
      crossings += in_guide_[arc];
    }
    return {least, crossings};
  }

  void raise(Cost step, int terminal) {
    dual_.bound = std::min(dual_.bound + step, kInfiniteCost);
    const auto negligible = static_cast<Cost>(settings_.coarseness * static_cast<double>(step));
    for (const int arc : cut_) {
      if ((dual_.reduced_cost[arc] -= step) > negligible) continue;
      dual_.reduced_cost[arc] = 0;
      if (inside_.add(graph_.tail(arc))) fresh_.push_back(graph_.tail(arc));
    }
    if (settings_.on_cut) settings_.on_cut(cut_, step, terminal);
  }

  const Instance& instance_;
  const Digraph& graph_;
  DualBound& dual_;
  const AscentSettings& settings_;
  std::vector<char> in_guide_;
  std::vector<int> stands_for_;  // A terminal that the node is, or has an arc to; else -1.
  UnionFind feeder_;  // Each terminal's representative is the root, or a waiting terminal, that reaches it.
  Heap<double> queue_;
  Marks inside_;
  std::vector<int> fresh_;
  std::vector<int> cut_;
  long work_ = 0;
  long next_look_ = 1'000'000;
};

}  // namespace

long ascend(const Instance& instance, DualBound& dual, const AscentSettings& settings, Random& random,
            const Stop& stop) {
  return Ascent(instance, dual, settings).run(random, stop);
}

}  // namespace tiernet::steiner
