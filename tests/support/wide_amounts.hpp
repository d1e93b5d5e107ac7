// Amounts of very different sizes in one problem, where absolute tolerances and rounding would show.
#pragma once

#include <gtest/gtest.h>

#include <cmath>

#include "core/random.hpp"
#include "tiernet/network.hpp"

namespace tiernet::testing {

/// Each problem gets one style: whole numbers or fractions, of any size or of a few sizes that tie and
/// cancel.
class WideAmounts {
 public:
  explicit WideAmounts(Random& random)
      : random_(random),
        whole_(random.chance(0.4)),
        few_sizes_(random.chance(0.6)),
        large_share_(random.uniform(0.05, 0.9)) {}

  bool whole() const { return whole_; }
  WideAmounts as_fractions() const {
    WideAmounts copy = *this;
    copy.whole_ = false;
    return copy;
  }

  /// From 1e-6, or 1 for whole numbers, to about 10 to the power of `largest`.
  double draw(int largest = 12) {
    const int smallest = whole_ ? 0 : -6;
    if (!few_sizes_) {
      const double amount = std::pow(10, random_.uniform(smallest, largest));
      return whole_ ? std::round(amount) : amount;
    }
    const double small = std::pow(10, random_.chance(0.7) ? smallest : 0) * random_.between(1, 9);
    if (!random_.chance(large_share_)) return small;
    return std::ceil(std::pow(10, largest) / random_.between(1, 2)) + (random_.chance(0.5) ? small : 0);
  }

  /// Keeps the amount's sign, and leaves zero and infinity as they are.
  void replace(double& amount, int largest = 12) {
    if (amount != 0 && std::isfinite(amount)) amount = std::copysign(draw(largest), amount);
  }

  /// What `optimal` promises. `optimum` is infinite where there is no design. A gap of `excused` may be left
  /// open, if the status says so.
  void expect_optimum(const Outcome& outcome, double optimum, double excused = 0) const {
    if (outcome.status == Status::feasible && !whole_) {
      EXPECT_LE(outcome.bound.value_or(kNotAllowed), optimum);
      EXPECT_LE(outcome.objective.value_or(kNotAllowed) - outcome.bound.value_or(0), excused);
      return;
    }
    ASSERT_EQ(outcome.status, optimum == kNotAllowed ? Status::infeasible : Status::optimal);
    if (optimum == kNotAllowed) return;
    // The last term is for objectives that cancel to nothing.
    const double tolerance = whole_ ? 0 : 1e-6 * std::abs(optimum) + 1e-14;
    EXPECT_NEAR(outcome.objective.value_or(kNotAllowed), optimum, tolerance);
    EXPECT_LE(outcome.bound.value_or(kNotAllowed), optimum + 1e-4 * tolerance);
  }

 private:
  Random& random_;
  bool whole_;
  bool few_sizes_;
  double large_share_;
};

}  // namespace tiernet::testing
