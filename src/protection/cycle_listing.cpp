#include "protection/cycle_listing.hpp"

#include <algorithm>
#include <cmath>

#include "graph/marks.hpp"

namespace tiernet::protection {
namespace {

// Each cycle is met once: from its lowest node, in the direction whose first edge is below its last.
class CycleLister {
 public:
  CycleLister(const Instance& instance, const Prices& prices, double limit, std::size_t most)
      : instance_(instance),
        graph_(instance.graph),
        prices_(prices),
        limit_(limit),
        most_(most),
        rounding_(prices.rounding()),
        on_path_(graph_.node_count(), 0),
        reachable_(graph_.node_count()) {}

  std::optional<CycleListing> run(long work, const Stop& stop) {
    long steps = 0;
    for (start_ = 0; start_ < graph_.node_count(); ++start_) {
      on_path_[start_] = 1;
      stack_.push_back({start_, 0, 0});
      while (!stack_.empty()) {
        if (work_ > work || (++steps % 256 == 0 && stop.requested())) return std::nullopt;
        advance();
      }
    }
    keep_best();
    CycleListing listing{{}, limit_};
    for (auto& [value, edges] : found_) listing.cycles.push_back(std::move(edges));
    return listing;
  }

 private:
  struct Step {
    int node;
    std::size_t next_edge;
    double value;  // With every other link among the path's nodes as a chord.
  };

  double on_cycle_extra(int edge) const { return prices_.on_cycle[edge] - prices_.as_chord[edge]; }

  void advance() {
    Step& step = stack_.back();
    if (step.next_edge == graph_.incident(step.node).size()) {
      on_path_[step.node] = 0;
      stack_.pop_back();
      if (!path_.empty()) path_.pop_back();
      return;
    }
    const int edge = graph_.incident(step.node)[step.next_edge++];
    const int node = graph_.other(edge, step.node);
    if (!instance_.usable(edge) || node < start_) return;
    double value = step.value + on_cycle_extra(edge);
    if (node == start_ && path_.size() >= 2 && edge > path_.front() && value <= limit_ + rounding_) {
      found_.emplace_back(value, path_).second.push_back(edge);
      if (found_.size() > 2 * most_) keep_best();
    }
    if (on_path_[node] != 0 || std::ssize(path_) + 2 > instance_.max_links) return;
    for (const int link : graph_.incident(node))
      value += on_path_[graph_.other(link, node)] * prices_.as_chord[link];
    on_path_[node] = 1;
    path_.push_back(edge);
    const bool is_hopeless = value + least_rest(node) > limit_ + rounding_;
    stack_.push_back({node, is_hopeless ? graph_.incident(node).size() : 0, value});
  }

  // A bound on what closing the path adds. Each node that it can still reach may add half of its two best
  // links and of its chords to other such nodes, and all of its chords to the path.
  double least_rest(int end) {
    reachable_.clear();
    reachable_.add(end);
    queue_.assign(1, end);
    double sum = 0;
    double closing = kNoLimit;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const int node = queue_[next];
      double first = kNoLimit;
      double second = kNoLimit;
      double chords = 0;
      work_ += std::ssize(graph_.incident(node));
      for (const int edge : graph_.incident(node)) {
        const int other = graph_.other(edge, node);
        if (!instance_.usable(edge) || other < start_) continue;
        chords += std::min(0.0, prices_.as_chord[edge]) * (on_path_[other] != 0 ? 1 : 0.5);
        const bool closes = other == start_ && edge > path_.front();
        if (closes) closing = std::min(closing, on_cycle_extra(edge));
        if (on_path_[other] != 0 && !closes && other != end) continue;
        second = std::min(second, on_cycle_extra(edge));
        if (second < first) std::swap(first, second);
        if (on_path_[other] == 0 && reachable_.add(other)) queue_.push_back(other);
      }
      sum += node == end ? first / 2 : std::min(0.0, (first + second) / 2 + chords);
    }
    return sum + closing / 2;
  }

  void keep_best() {
    std::sort(found_.begin(), found_.end());
    if (found_.size() <= most_) return;
    limit_ = std::min(limit_, found_[most_].first - 2 * rounding_);
    found_.resize(most_);
  }

  const Instance& instance_;
  const UndirectedGraph& graph_;
  const Prices& prices_;
  double limit_;
  std::size_t most_;
  double rounding_;
  int start_ = 0;
  std::vector<Step> stack_;
  std::vector<int> path_;
  std::vector<char> on_path_;
  Marks reachable_;
  std::vector<int> queue_;
  std::vector<std::pair<double, std::vector<int>>> found_;
  long work_ = 0;
};

}  // namespace

std::optional<CycleListing> list_cycles(const Instance& instance, const Prices& prices, double limit,
                                        std::size_t most, long work, const Stop& stop) {
  return CycleLister(instance, prices, limit, most).run(work, stop);
}

}  // namespace tiernet::protection
