// What builds up along a tree: load towards the supply, and length and drop away from it. The solver and the
// ledger take these rules from here. `check` states them again for itself.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// The share by which an amount may pass its limit. It is half of what `check` allows, so that sums taken in
/// another order still pass there.
inline constexpr double kLimitTolerance = 5e-10;

/// The most that counts as within `limit`.
inline double with_tolerance(double limit) {
  return limit + kLimitTolerance * limit;
}

/// The cost of each unit of an amount, for steering a search. No amount counts as one unit. It stays so far
/// within the range of a double that its multiples and its square do too.
inline double cost_per(double cost, double amount) {
  constexpr double kSlightestAmount = 1e-100;
  return amount > 0 ? cost / std::max(amount, kSlightestAmount) : cost;
}

/// What some customers draw: the sum of their loads, and the q-norm that one level's simultaneity takes.
struct Draw {
  double sum = 0;
  double norm = 0;

  static Draw of(double load) { return {load, load}; }
};

/// One level's simultaneity: load = floor * sum + (1 - floor) * norm. It never falls when a customer is
/// added.
class LoadRule {
 public:
  LoadRule() = default;
  explicit LoadRule(Simultaneity rule)
      : floor_(rule.exponent == 0 ? 1 : rule.floor),
        power_(rule.exponent < 1 ? 1 / (1 - rule.exponent) : kNoLimit) {}

  bool is_plain_sum() const { return floor_ == 1; }
  double floor() const { return floor_; }
  /// The q of the norm. It is infinite where the norm is the largest load.
  double power() const { return power_; }

  double load(Draw draw) const { return floor_ * draw.sum + (1 - floor_) * draw.norm; }

  Draw merge(Draw one, Draw other) const {
    const double sum = one.sum + other.sum;
    if (is_plain_sum()) return {sum, sum};
    const auto [less, more] = std::minmax(one.norm, other.norm);
    if (less == 0 || power_ == kNoLimit) return {sum, more};
    // Taking the larger norm out first keeps high powers from overflowing.
    return {sum, more * std::pow(1 + std::pow(less / more, power_), 1 / power_)};
  }

 private:
  double floor_ = 1;
  double power_ = 1;
};

/// The load to the power of a level's drop exponent. Exponent 0 gives 1, also for no load.
inline double drop_factor(double load, double exponent) {
  if (exponent == 1) return load;
  if (exponent == 2) return load * load;
  return exponent == 0 ? 1 : std::pow(load, exponent);
}

inline double link_drop(const LinkType& type, double length, double load, double exponent) {
  return length * type.drop * drop_factor(load, exponent);
}

/// Per unit of length.
inline double type_cost(const LinkType& type, double load) {
  return type.cost + type.load_cost * load;
}
inline double type_cost(const FacilityType& type, double /*load*/) {
  return type.cost;
}

inline double type_drop(const LinkType& type) {
  return type.drop;
}
inline double type_drop(const FacilityType& /*type*/) {
  return 0;
}

/// Of the types that hold `held`, the cheapest at `load`, and then the first with the least drop; -1 if none
/// holds it. The two loads differ in a ring.
template <class Type>
int cheapest_type(std::span<const Type> types, double load, double held) {
  const auto rank = [&](int index) {
    return std::pair(type_cost(types[index], load), type_drop(types[index]));
  };
  int best = -1;
  for (int index = 0; index < static_cast<int>(types.size()); ++index) {
    if (held > with_tolerance(types[index].capacity)) continue;
    if (best < 0 || rank(index) < rank(best)) best = index;
  }
  return best;
}

template <class Type>
int cheapest_type(std::span<const Type> types, double load) {
  return cheapest_type(types, load, load);
}

}  // namespace tiernet::tree
