#include "tree/arborescence/dual_ascent.hpp"

#include <algorithm>

#include "graph/heap.hpp"
#include "graph/marks.hpp"

namespace tiernet::arborescence {
namespace {

// A component is searched afresh on each turn, so it keeps the turn until its cut is this much too large.
constexpr double kPatience = 1.25;
constexpr long kMostStoredEntries = 40'000'000;

class Ascent {
 public:
  Ascent(const Instance& instance, DualBound& dual, std::vector<Row>* cuts)
      : graph_(instance.graph),
        dual_(dual),
        cuts_(cuts),
        waiting_(instance.terminal),
        inside_(graph_.node_count()) {}

  void run(std::vector<int> terminals, Random& random, const Stop& stop) {
    random.shuffle(terminals);
    for (const int terminal : terminals) queue_.push(graph_.in(terminal).size(), terminal);
    while (!queue_.empty() && dual_.bound < kInfiniteCost) {
      const int terminal = queue_.pop().item;
      if (!take_turn(terminal, stop)) return;
    }
  }

 private:
  // False if it was told to stop.
  bool take_turn(int terminal, const Stop& stop) {
    const double allowed = queue_.empty() ? graph_.arc_count() : kPatience * queue_.top().key;
    inside_.clear();
    inside_.add(terminal);
    stack_.assign(1, terminal);
    cut_.clear();
    while (grow(terminal)) {
      const Cost step = tidy_cut();
      if (static_cast<double>(cut_.size()) > allowed) {
        queue_.push(static_cast<int>(cut_.size()), terminal);
        return true;
      }
      if (cut_.empty()) {
        dual_.bound = kInfiniteCost;
        return true;
      }
      raise(step);
      if (work_ > 1'000'000) {
        work_ = 0;
        if (stop.requested()) return false;
      }
    }
    waiting_[terminal] = 0;
    return true;
  }

  // Takes in all that reaches the stacked nodes for free. False if the terminal has no more to do.
  bool grow(int terminal) {
    while (!stack_.empty()) {
      const int node = stack_.back();
      stack_.pop_back();
      if (waiting_[node] != 0 && node != terminal) return false;
      work_ += graph_.in(node).size();
      for (const int arc : graph_.in(node)) {
        const int tail = graph_.tail(arc);
        if (inside_.has(tail)) continue;
        if (dual_.reduced_cost[arc] > 0) {
          cut_.push_back(arc);
        } else if (waiting_[tail] != 0) {
          return false;
        } else {
          inside_.add(tail);
          stack_.push_back(tail);
        }
      }
    }
    return true;
  }

  // Drops the arcs that now start inside, and returns the least reduced cost of the rest.
  Cost tidy_cut() {
    Cost least = kInfiniteCost;
    std::size_t kept = 0;
    for (const int arc : cut_) {
      if (inside_.has(graph_.tail(arc))) continue;
      cut_[kept++] = arc;
      least = std::min(least, dual_.reduced_cost[arc]);
    }
    cut_.resize(kept);
    work_ += static_cast<long>(kept);
    return least;
  }

  void raise(Cost step) {
    dual_.bound = std::min(dual_.bound + step, kInfiniteCost);
    for (const int arc : cut_) {
      if ((dual_.reduced_cost[arc] -= step) == 0 && inside_.add(graph_.tail(arc))) {
        stack_.push_back(graph_.tail(arc));
      }
    }
    if (cuts_ != nullptr && (stored_ += static_cast<long>(cut_.size())) <= kMostStoredEntries) {
      cuts_->push_back(cut_row(cut_, static_cast<double>(step)));
    }
  }

  const Digraph& graph_;
  DualBound& dual_;
  std::vector<Row>* cuts_;
  std::vector<char> waiting_;  // The root waits for ever.
  Heap<int> queue_;
  Marks inside_;
  std::vector<int> stack_;
  std::vector<int> cut_;
  long work_ = 0;
  long stored_ = 0;
};

}  // namespace

void ascend(const Instance& instance, DualBound& dual, Random& random, const Stop& stop,
            std::vector<Row>* cuts) {
  Ascent(instance, dual, cuts).run(instance.terminals, random, stop);
}

}  // namespace tiernet::arborescence
