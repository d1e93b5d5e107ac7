#include "steiner/dual/dual_ascent.hpp"

#include <algorithm>
#include <cmath>

#include "graph/heap.hpp"
#include "graph/marks.hpp"
#include "graph/union_find.hpp"

namespace tiernet::steiner {
namespace {

constexpr double kCrossingPenalty = 20;
constexpr long kWorkPerArc = 2;
constexpr long kEffortBetweenLooks = 1'000'000;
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
        seen_(graph_.node_count()),
        visits_(graph_.node_count()) {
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
    next_look_ = work_ + kEffortBetweenLooks;
    return false;
  }

  // Dijkstra's algorithm on the reduced costs, with the sum of this turn's duals for the distance. The
  // reduced costs are brought up to date at the end, so a step takes no pass over the cut.
  void take_turn(int terminal, const Stop& stop) {
    const double allowed = queue_.empty() ? HUGE_VAL : settings_.patience * queue_.top().key;
    raised_ = 0;
    reported_ = grown_ = 0;
    cut_weight_ = {};
    members_.clear();
    cut_.clear();
    rim_.clear();
    seen_.clear();
    seen_.add(terminal);
    visits_[terminal] = {};
    join(terminal);
    while (grow(terminal) && !should_stop(stop)) {
      const double score = cut_weight_.arcs * (1 + kCrossingPenalty * std::max(0, cut_weight_.of_guide - 1));
      if (score > allowed) {
        queue_.push(score, terminal);
        break;
      }
      if (cut_weight_.arcs == 0) dual_.bound = kInfiniteCost;
      if (dual_.bound == kInfiniteCost) break;
      raise(terminal);
    }
    settle();
  }

  bool is_inside(int node) const { return seen_.has(node) && visits_[node].is_inside; }

  void join(int node) {
    Visit& visit = visits_[node];
    cut_weight_.arcs -= visit.weight.arcs;
    cut_weight_.of_guide -= visit.weight.of_guide;
    visit.is_inside = true;
    visit.joins_at = raised_;
    members_.push_back(node);
  }

  // Whatever reaches such a terminal reaches the component too. A customer that can take several levels has
  // no arc out, so it is never inside another's component, but it is soon surrounded.
  bool surrounds(int terminal) const {
    for (const int arc : graph_.in(terminal)) {
      if (!is_inside(graph_.tail(arc))) return false;
    }
    return true;
  }

  // Takes in all that reaches the new members for free. False if the terminal has no more to do.
  bool grow(int terminal) {
    for (; grown_ < members_.size(); ++grown_) {
      const int node = members_[grown_];
      const int other = stands_for_[node];
      if (other >= 0 && (other == node || surrounds(other)) && feeder_.unite(terminal, other)) return false;
      work_ += kWorkPerArc * graph_.in(node).size();
      for (const int arc : graph_.in(node)) meet(arc);
    }
    return true;
  }

  void meet(int arc) {
    const int tail = graph_.tail(arc);
    Visit& visit = visits_[tail];
    if (seen_.add(tail)) visit = {};
    if (visit.is_inside) return;
    if (dual_.reduced_cost[arc] == 0) return join(tail);
    for (Weight* weight : {&visit.weight, &cut_weight_}) {
      ++weight->arcs;
      weight->of_guide += in_guide_[arc];
    }
    if (settings_.on_cut) cut_.push_back(arc);
    if (const Cost reached = raised_ + dual_.reduced_cost[arc]; reached < visit.joins_at)
      rim_.push(visit.joins_at = reached, arc);
  }

  void raise(int terminal) {
    while (visits_[graph_.tail(rim_.top().item)].is_inside) rim_.pop();
    const Cost step = rim_.top().key - raised_;
    assert(step > 0);
    report(step, terminal);
    raised_ += step;
    dual_.bound = std::min(dual_.bound + step, kInfiniteCost);
    const auto negligible = static_cast<Cost>(settings_.coarseness * static_cast<double>(step));
    while (!rim_.empty() && rim_.top().key <= raised_ + negligible) {
      const auto [reached, arc] = rim_.pop();
      if (visits_[graph_.tail(arc)].is_inside) continue;
      dual_.reduced_cost[arc] -= reached - raised_;
      join(graph_.tail(arc));
    }
  }

  void report(Cost step, int terminal) {
    if (settings_.on_growth) settings_.on_growth(std::span(members_).subspan(reported_), step, terminal);
    reported_ = members_.size();
    if (!settings_.on_cut) return;
    std::size_t kept = 0;
    for (const int arc : cut_) {
      cut_[kept] = arc;
      kept += static_cast<std::size_t>(!visits_[graph_.tail(arc)].is_inside);
    }
    work_ += std::ssize(cut_);
    cut_.resize(kept);
    settings_.on_cut(cut_, step, terminal);
  }

  // An arc has been in the cut from when its head joined until its tail did.
  void settle() {
    for (const int node : members_) {
      const Cost from = visits_[node].joins_at;
      if (from == raised_) break;
      for (const int arc : graph_.in(node)) {
        dual_.reduced_cost[arc] -=
            std::max<Cost>(0, std::min(raised_, visits_[graph_.tail(arc)].joins_at) - from);
        assert(dual_.reduced_cost[arc] >= 0);
      }
    }
  }

  // Some arcs of the cut, and how many of them are the guide's.
  struct Weight {
    int arcs = 0;
    int of_guide = 0;
  };
  struct Visit {
    Cost joins_at = 2 * kInfiniteCost;
    Weight weight;  // Of its arcs into the component.
    bool is_inside = false;
  };

  const Instance& instance_;
  const Digraph& graph_;
  DualBound& dual_;
  const AscentSettings& settings_;
  std::vector<char> in_guide_;
  std::vector<int> stands_for_;  // A terminal that the node is, or has an arc to; else -1.
  UnionFind feeder_;  // Each terminal's representative is the root, or a waiting terminal, that reaches it.
  Heap<double> queue_;

  // Of one turn.
  Marks seen_;
  std::vector<Visit> visits_;
  std::vector<int> members_;
  std::size_t grown_ = 0;  // The members whose arcs have been met.
  std::size_t reported_ = 0;
  Heap<Cost> rim_;  // Arcs of the cut, by when they become tight.
  Cost raised_ = 0;
  Weight cut_weight_;
  std::vector<int> cut_;  // Only for `on_cut`, and not up to date.

  long work_ = 0;
  long next_look_ = kEffortBetweenLooks;
};

}  // namespace

long ascend(const Instance& instance, DualBound& dual, const AscentSettings& settings, Random& random,
            const Stop& stop) {
  return Ascent(instance, dual, settings).run(random, stop);
}

}  // namespace tiernet::steiner
