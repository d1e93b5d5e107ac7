#include "tree/bounds/capacity_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace tiernet::tree {
namespace {

constexpr double kLeastValue = 1e-6;
constexpr double kLeastCountViolation = 0.02;
constexpr double kLeastFraction = 1e-4;  // Rounding with less would be at the mercy of floating point.
constexpr double kPullOfTerminals = 2;   // So that a customer joins a set as soon as their node has.
constexpr int kLargestGrownSet = 100;
constexpr std::size_t kMostCutsPerRound = 40;

// Mixed-integer rounding of a row with this right side, after division by `divisor`.
struct Rounding {
  Rounding(double load, double by)
      : divisor(by), right(std::ceil(load / by)), fraction(load / by - right + 1) {}

  bool is_useful() const { return fraction > kLeastFraction && right > 0; }
  double operator()(double weight) const {
    const double whole = std::floor(weight / divisor);
    return whole + std::min((weight / divisor - whole) / fraction, 1.0);
  }

  double divisor;
  double right;
  double fraction;
};

struct Carrier {
  int tail;
  int head;
  double value;
  double least_sum;
  double most_sum;
};

struct CountedSet {
  double violation = 0;
  double divisor = 0;
  std::vector<int> states;
};

class CapacitySeparator {
 public:
  CapacitySeparator(const LimitedInstance& limited, const LoadRanges& ranges, const ExactModel& model,
                    std::span<const double> x)
      : limited_(limited),
        model_(model),
        touching_(limited.state_count()),
        inside_(limited.state_count(), 0),
        pull_(limited.state_count(), 0) {
    std::set<double> divisors;
    for (const int index : limited.graph().arcs()) {
      const LimitedArc& arc = limited.arc(index);
      if (x[index] < kLeastValue) continue;
      for (const SizeClass& each : model.classes[index]) {
        if (x[each.column] < kLeastValue) continue;
        const Carrier carrier{arc.tail, arc.head, x[each.column], each.least_sum, each.most_sum};
        touching_[arc.tail].push_back(carrier);
        touching_[arc.head].push_back(carrier);
        if (each.has_one_load && each.most_sum > ranges.unit())
          divisors.insert({each.most_sum, each.most_sum / 2});
      }
      for (const SummedSize& each : ranges.sizes(index)) {
        if (each.most_sum > 0 && each.most_sum < limited.total_load()) divisors.insert(each.most_sum);
      }
    }
    divisors_.assign(divisors.begin(), divisors.end());
  }

  std::vector<CountedSet> find() {
    std::vector<CountedSet> found;
    for (int seed = kRoot + 1; seed < limited_.state_count() && !divisors_.empty(); ++seed) {
      if (touching_[seed].empty() || limited_.is_terminal(seed)) continue;
      for (const bool downwards : {false, true}) {
        if (CountedSet best = grow(seed, downwards); best.violation > kLeastCountViolation)
          found.push_back(std::move(best));
      }
    }
    for (int level = 1; level < limited_.problem().level_count(); ++level) {
      if (CountedSet all = all_from(level); all.violation > kLeastCountViolation)
        found.push_back(std::move(all));
    }
    for (CountedSet& set : found) std::ranges::sort(set.states);
    std::ranges::stable_sort(found, {}, [](const CountedSet& set) { return -set.violation; });
    std::set<std::vector<int>> seen;
    std::erase_if(found, [&](const CountedSet& set) {
      return seen.size() >= kMostCutsPerRound || !seen.insert(set.states).second;
    });
    return found;
  }

  mip::Constraint cut(const CountedSet& set, const std::function<bool(int)>& live) {
    double load = 0;
    for (const int state : set.states) {
      inside_[state] = 1;
      load += limited_.load(state);
    }
    const Rounding round(load * (1 - 1e-12), set.divisor);
    mip::Constraint row{{}, {}, round.right - 1e-9, mip::kInfinity};
    const auto add = [&](int arc, double SizeClass::*sum, double sign) {
      for (const SizeClass& each : model_.classes[arc]) {
        const double weight = round(sign * each.*sum);
        if (std::abs(weight) > 1e-11 && live(each.column) && live(arc)) row.add(each.column, weight);
      }
    };
    for (const int state : set.states) {
      for (const int arc : limited_.ways_into(state)) {
        if (inside_[limited_.arc(arc).tail] == 0) add(arc, &SizeClass::most_sum, 1);
      }
      for (const int arc : limited_.graph().out(state)) {
        if (inside_[limited_.arc(arc).head] == 0) add(arc, &SizeClass::least_sum, -1);
      }
    }
    for (const int state : set.states) inside_[state] = 0;
    return row;
  }

 private:
  // Adds the state that is tied most closely to the set, again and again. Downwards, only what the set feeds
  // counts.
  CountedSet grow(int seed, bool downwards) {
    CountedSet best;
    int steps = 0;
    for (int state = seed; state >= 0 && (steps < kLargestGrownSet || downwards); state = strongest()) {
      take(state, downwards);
      const int next = strongest();
      if (next >= 0 && limited_.is_terminal(next)) continue;
      ++steps;
      const auto [violation, divisor] = best_rounding();
      if (violation > best.violation + 1e-9) best = {violation, divisor, members_};
    }
    forget_set();
    return best;
  }

  // This level and those below, with the customers whom they mostly serve. Only facilities enter it.
  CountedSet all_from(int level) {
    const int first_terminal = limited_.layering().state(0, limited_.problem().level_count());
    for (int state = limited_.layering().state(0, level); state < limited_.state_count(); ++state) {
      if (state < first_terminal || pull_[state] > kPullOfTerminals / 2) take(state, true);
    }
    const auto [violation, divisor] = best_rounding();
    CountedSet all{violation, divisor, members_};
    forget_set();
    return all;
  }

  void forget_set() {
    for (const int state : members_) inside_[state] = 0;
    for (const int state : fringe_) pull_[state] = 0;
    members_.clear();
    fringe_.clear();
    boundary_.clear();
    load_ = 0;
  }

  void take(int state, bool downwards) {
    inside_[state] = 1;
    members_.push_back(state);
    load_ += limited_.load(state);
    std::erase_if(boundary_,
                  [&](const Carrier* carrier) { return carrier->tail == state || carrier->head == state; });
    for (const Carrier& carrier : touching_[state]) {
      const int other = carrier.tail == state ? carrier.head : carrier.tail;
      if (inside_[other] != 0) continue;
      boundary_.push_back(&carrier);
      if (other == kRoot || (downwards && other == carrier.tail)) continue;
      if (pull_[other] == 0) fringe_.push_back(other);
      pull_[other] += carrier.value * (limited_.is_terminal(other) ? kPullOfTerminals : 1);
    }
  }

  int strongest() const {
    int best = -1;
    for (const int state : fringe_) {
      if (inside_[state] == 0 && (best < 0 || pull_[state] > pull_[best])) best = state;
    }
    return best;
  }

  std::pair<double, double> best_rounding() {
    weights_.clear();
    for (const Carrier* carrier : boundary_) {
      const double weight = inside_[carrier->head] != 0 ? carrier->most_sum : -carrier->least_sum;
      const auto same = std::ranges::find(weights_, weight, &std::pair<double, double>::first);
      (same != weights_.end() ? *same : weights_.emplace_back(weight, 0)).second += carrier->value;
    }
    std::pair<double, double> best{0, 0};
    for (const double divisor : divisors_) {
      const Rounding round(load_ * (1 - 1e-12), divisor);
      if (!round.is_useful()) continue;
      double violation = round.right;
      for (const auto& [weight, value] : weights_) violation -= round(weight) * value;
      best = std::max(best, {violation, divisor});
    }
    return best;
  }

  const LimitedInstance& limited_;
  const ExactModel& model_;
  std::vector<std::vector<Carrier>> touching_;  // By state.
  std::vector<double> divisors_;
  std::vector<char> inside_;
  std::vector<double> pull_;
  std::vector<int> members_;
  std::vector<int> fringe_;
  std::vector<const Carrier*> boundary_;
  std::vector<std::pair<double, double>> weights_;  // Each with the sum of its columns.
  double load_ = 0;
};

}  // namespace

void separate_capacity_cuts(const LimitedInstance& limited, const LoadRanges& ranges, const ExactModel& model,
                            std::span<const double> x, const std::function<bool(int)>& live,
                            std::vector<mip::Constraint>& cuts) {
  CapacitySeparator separator(limited, ranges, model, x);
  for (const CountedSet& set : separator.find()) cuts.push_back(separator.cut(set, live));
}

}  // namespace tiernet::tree
