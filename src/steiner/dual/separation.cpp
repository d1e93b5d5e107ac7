#include "steiner/dual/separation.hpp"

#include <algorithm>

#include "graph/max_flow.hpp"

namespace tiernet::steiner {
namespace {

class Separator {
 public:
  Separator(const Instance& instance, std::span<const double> x, const SeparationSettings& settings,
            std::vector<Row>& rows)
      : instance_(instance),
        graph_(instance.graph),
        x_(x),
        settings_(settings),
        rows_(rows),
        flow_(graph_, x),
        inflow_(graph_.node_count(), 0),
        in_target_(graph_.arc_count()),
        covered_(graph_.node_count()),
        entries_left_(200'000 + 8L * graph_.arc_count()) {
    flow_.add_source(kRoot);
    for (const int arc : graph_.arcs()) inflow_[graph_.head(arc)] += x[arc];
  }

  void run(Random& random, const Stop& stop) {
    if (settings_.other_rows) {
      for (int node = kRoot + 1; node < graph_.node_count(); ++node) node_rows(node);
      for (int group = 0; group < instance_.groups.size(); ++group) group_rows(instance_.groups[group]);
    }
    const auto goes_on = [&] {
      if (flow_.work() < next_look_) return entries_left_ > 0;
      next_look_ = flow_.work() + 500'000;
      if (stop.requested()) entries_left_ = 0;
      return entries_left_ > 0;
    };
    std::vector<int> terminals = instance_.terminals;
    random.shuffle(terminals);
    for (const int terminal : terminals) {
      if (!settings_.other_rows) {
        flow_.add_source(terminal);
      } else if (goes_on()) {
        cuts_around(terminal);
      }
    }
    if (!settings_.reach_rows) return;
    for (const int node : graph_.nodes()) {
      if (instance_.is_terminal(node) || inflow_[node] <= settings_.least_violation || !goes_on()) continue;
      reach_row(arcs_into(node), node);
    }
    for (int group = 0; group < instance_.groups.size() && settings_.group_reach_rows && goes_on(); ++group)
      reach_row(instance_.groups[group]);
  }

 private:
  std::span<const int> arcs_into(int node) {
    target_.clear();
    for (const int arc : graph_.in(node)) target_.push_back(arc);
    return target_;
  }

  double sum(std::span<const int> arcs) const {
    double total = 0;
    for (const int arc : arcs) total += x_[arc];
    return total;
  }

  void add(std::span<const int> plus, std::span<const int> minus, int least, int node = -1) {
    Row row{{plus.begin(), plus.end()}, static_cast<int>(plus.size()), least};
    row.node = node;
    row.arcs.insert(row.arcs.end(), minus.begin(), minus.end());
    add(std::move(row));
  }

  void add(Row row) {
    if (row.violation(x_) <= settings_.least_violation / 2) return;
    rows_.push_back(std::move(row));
  }

  void node_rows(int node) {
    const double slack = settings_.least_violation;
    if (inflow_[node] > 1 + slack) add(entry_row(graph_, node));
    if (!instance_.is_terminal(node) && inflow_[node] > slack &&
        inflow_[node] > sum(graph_.out(node)) + slack) {
      add(balance_row(graph_, node));
    }
  }

  void group_rows(std::span<const int> group) {
    const double used = sum(group);
    if (used > 1 + settings_.least_violation) add({}, group, -1);
    const int tail = graph_.tail(group.front());
    if (tail != kRoot && used > inflow_[tail] + settings_.least_violation &&
        std::all_of(group.begin(), group.end(), [&](int arc) { return graph_.tail(arc) == tail; })) {
      add(arcs_into(tail), group, 0);
    }
  }

  void collect_cut() {
    cut_.clear();
    for (const int node : flow_.sink_side()) {
      for (const int arc : graph_.in(node)) {
        if (!flow_.on_sink_side(graph_.tail(arc))) cut_.push_back(arc);
      }
    }
    entries_left_ -= static_cast<long>(cut_.size());
  }

  // Leaves in `cut_` the arcs whose tails the next cut takes in. False if there is no next cut.
  bool choose_growth() {
    const auto from_source = [&](int arc) { return flow_.is_source(graph_.tail(arc)); };
    if (settings_.reduced_cost.empty()) return !cut_.empty() && std::ranges::none_of(cut_, from_source);
    std::erase_if(cut_, [&](int arc) { return x_[arc] > 1e-7 || from_source(arc); });
    if (cut_.empty()) return false;
    const auto last = cut_.begin() + std::ssize(cut_) * 3 / 10;
    std::nth_element(cut_.begin(), last, cut_.end(),
                     [&](int a, int b) { return settings_.reduced_cost[a] < settings_.reduced_cost[b]; });
    cut_.erase(last + 1, cut_.end());
    return true;
  }

  void cuts_around(int terminal) {
    const double wanted = 1 - settings_.least_violation;
    sinks_.assign(1, terminal);
    double pushed = 0;

    for (int found = 0; found < settings_.nested; ++found) {
      pushed += flow_.push(sinks_, wanted - pushed);
      if (pushed >= wanted) break;
      collect_cut();
      add(cut_, {}, 1, terminal);

      if (!choose_growth()) break;
      sinks_ = flow_.sink_side();
      for (const int arc : cut_) sinks_.push_back(graph_.tail(arc));
      flow_.undo();
      pushed = 0;
    }
    // A violated cut around this terminal and a later one is not looked for: this one has a cut already.

    if (sinks_.size() == 1) {
      flow_.keep();
    } else {
      flow_.undo();
    }
    flow_.add_source(terminal);
  }

  void reach_row(std::span<const int> target, int target_node = -1) {
    sinks_.clear();
    used_.clear();
    in_target_.clear();
    for (const int arc : target) {
      if (x_[arc] > 0 && !flow_.is_source(graph_.head(arc))) sinks_.push_back(graph_.head(arc));
    }
    if (std::all_of(sinks_.begin(), sinks_.end(), [&](int node) { return covered_.has(node); })) return;
    double wanted = -settings_.least_violation;
    for (const int arc : target) wanted += flow_.is_source(graph_.head(arc)) ? 0 : x_[arc];
    const bool reached = flow_.push(sinks_, wanted) >= wanted;
    flow_.undo();
    if (reached) return;
    collect_cut();
    // An arc of the target that crosses the cut stands on both sides, and cancels.
    for (const int arc : target) {
      in_target_.add(arc);
      if (flow_.on_sink_side(graph_.head(arc)) && flow_.on_sink_side(graph_.tail(arc))) used_.push_back(arc);
    }
    std::erase_if(cut_, [&](int arc) { return in_target_.has(arc); });
    add(cut_, used_, 0, target_node);
    for (const int node : flow_.sink_side()) covered_.add(node);
  }

  const Instance& instance_;
  const Digraph& graph_;
  std::span<const double> x_;
  const SeparationSettings& settings_;
  std::vector<Row>& rows_;
  MaxFlow flow_;
  std::vector<double> inflow_;
  Marks in_target_;
  Marks covered_;  // By a reach row of this round; more on the same nodes would be nearly the same.
  std::vector<int> target_;
  std::vector<int> sinks_;
  std::vector<int> cut_;
  std::vector<int> used_;
  long entries_left_;
  long next_look_ = 0;
};

}  // namespace

void separate(const Instance& instance, std::span<const double> x, const SeparationSettings& settings,
              Random& random, const Stop& stop, std::vector<Row>& rows) {
  Separator(instance, x, settings, rows).run(random, stop);
}

}  // namespace tiernet::steiner
