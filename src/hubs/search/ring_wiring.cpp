// Rings by 2-opt and Or-opt moves about the links that are new; then, with traffic, by random moves that are
// priced in full.
#include <numeric>

#include "hubs/search/wiring.hpp"

namespace tiernet::hubs {
namespace {

constexpr int kLongestMovedPath = 3;
constexpr int kSmallestStoppedRing = 200;  // Smaller ones are done in a moment.

// What may happen to a stretch of the ring. All are equally likely.
enum PathMove : std::uint8_t { kReverse, kFirstToEnd, kLastToFront, kPathMoves };

class RingImprover {
 public:
  explicit RingImprover(const WiringTask& task) : task_(task), size_(task.size()), order_(size_) {
    std::iota(order_.begin(), order_.end(), 0);
    // A link of a ring carries about a quarter of its traffic.
    for (const Demand& flow : task.flows) flow_ += flow.volume / 4;
  }

  void shorten(const std::vector<Join>& known) {
    std::vector<int> known_links(size_, 0);
    for (const Join& join : known) {
      const int apart = std::abs(join.a - join.b);
      if (apart != 1 && apart != size_ - 1) continue;
      ++known_links[join.a];
      ++known_links[join.b];
    }
    for (int node = 0; node < size_; ++node) {
      if (known_links[node] < 2) pending_.push_back(node);
    }
    while (size_ > 3 && !pending_.empty() && (size_ < kSmallestStoppedRing || !task_.stop.requested())) {
      std::rotate(order_.begin(), std::find(order_.begin(), order_.end(), pending_.back()), order_.end());
      pending_.pop_back();
      if (reverse_a_path() || move_a_path()) continue;
      std::reverse(order_.begin() + 1, order_.end());
      if (!reverse_a_path()) move_a_path();
    }
  }

  double suit_traffic() {
    double cost = full_cost(order_);
    if (task_.flows.empty() || size_ <= 3) return cost;
    const long step = 40 + 8L * size_ + 3 * std::ssize(task_.flows);
    std::vector<int> trial;
    const long until = task_.work + task_.effort;
    for (int failures = 0; task_.work < until && failures < size_ * size_; task_.work += step) {
      trial = order_;
      std::rotate(trial.begin(), trial.begin() + task_.random.below(size_), trial.end());
      const auto end = trial.begin() + task_.random.between(2, task_.random.between(2, size_ - 2));
      const auto move = static_cast<PathMove>(task_.random.below(kPathMoves));
      if (move == kReverse) std::reverse(trial.begin(), end);
      if (move == kFirstToEnd) std::rotate(trial.begin(), trial.begin() + 1, end);
      if (move == kLastToFront) std::rotate(trial.begin(), end - 1, end);
      const double found = full_cost(trial);
      failures = found < cost ? 0 : failures + 1;
      if (found >= cost) continue;
      cost = found;
      order_.swap(trial);
    }
    return cost;
  }

  void write(std::vector<Join>& joins) const {
    joins.clear();
    for (int place = 0; place < size_; ++place) joins.push_back({order_[place], order_[(place + 1) % size_]});
  }

 private:
  // By place, where `size_` is place 0 again.
  int at(int place) const { return order_[place == size_ ? 0 : place]; }
  double price(int first, int second) const { return task_.price(at(first), at(second), flow_); }
  static bool is_gain(double added, double removed) { return added < removed * (1 - 1e-12); }
  void revisit(std::initializer_list<int> places) {
    for (const int place : places) pending_.push_back(at(place));
  }

  // Replaces the link between places 0 and 1, and one other.
  bool reverse_a_path() {
    task_.work += 8L * size_;
    const double first = price(0, 1);
    for (int last = 2; last < size_ - 1; ++last) {
      const double shortcut = price(0, last);
      if (shortcut >= first || !is_gain(shortcut + price(1, last + 1), first + price(last, last + 1)))
        continue;
      revisit({0, 1, last, last + 1});
      std::reverse(order_.begin() + 1, order_.begin() + last + 1);
      return true;
    }
    return false;
  }

  // Moves a short path that starts at place 0.
  bool move_a_path() {
    for (int end = 0; end < std::min(kLongestMovedPath, size_ - 3); ++end) {
      task_.work += 6L * size_;
      const double opened = price(size_ - 1, 0) + price(end, end + 1);
      const double closed = price(size_ - 1, end + 1);
      for (int left = end + 1; left < size_ - 1; ++left) {
        const double forwards = price(0, left) + price(end, left + 1);
        const double backwards = price(end, left) + price(0, left + 1);
        if (!is_gain(closed + std::min(forwards, backwards), opened + price(left, left + 1))) continue;
        revisit({size_ - 1, 0, end, end + 1, left, left + 1});
        if (backwards < forwards) std::reverse(order_.begin(), order_.begin() + end + 1);
        std::rotate(order_.begin(), order_.begin() + end + 1, order_.begin() + left + 1);
        return true;
      }
    }
    return false;
  }

  double full_cost(const std::vector<int>& order) {
    double cost = 0;
    double length = 0;
    position_.resize(task_.flows.empty() ? 0 : size_);
    for (int place = 0, before = size_ - 1; place < size_; before = place++) {
      cost += task_.cost(order[before], order[place]);
      if (!position_.empty()) position_[order[place]] = length += task_.unit(order[before], order[place]);
    }
    for (const Demand& flow : task_.flows) {
      const double one_way = std::abs(position_[flow.from] - position_[flow.to]);
      cost += flow.volume * std::min(one_way, length - one_way);
    }
    return cost;
  }

  const WiringTask& task_;
  int size_;
  std::vector<int> order_;
  double flow_ = 0;
  std::vector<int> pending_;
  std::vector<double> position_;
};

}  // namespace

double wire_ring(const WiringTask& task, std::vector<Join>& joins) {
  RingImprover ring(task);
  ring.shorten(joins);
  const double cost = ring.suit_traffic();
  ring.write(joins);
  return cost;
}

}  // namespace tiernet::hubs
