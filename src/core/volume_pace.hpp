// How long the steps of the volume algorithm are (Barahona and Anbil 2000). Each Lagrangian bound keeps its
// own multipliers, laid out for its own loops, and takes the length of its steps from here.
#pragma once

#include <algorithm>

namespace tiernet {

class VolumePace {
 public:
  explicit VolumePace(double least = 0) : least_(least) {}

  /// The share of the way to the target that the next step should cover.
  double length() const { return length_; }

  /// `agreement` is the product of the new subgradient with the direction that led to it.
  void succeed(double agreement) {
    failures_ = 0;
    if (agreement >= 0) length_ = std::min(kLongest, kGrowth * length_);
  }
  void fail() {
    if (++failures_ % kFailuresBeforeSlowing == 0) length_ = std::max(least_, kShrinking * length_);
  }
  void forget_failures() { failures_ = 0; }

 private:
  static constexpr double kFirst = 0.1;
  static constexpr double kLongest = 2;
  static constexpr double kGrowth = 1.1;
  static constexpr double kShrinking = 0.66;
  static constexpr int kFailuresBeforeSlowing = 20;

  double least_;
  double length_ = kFirst;
  int failures_ = 0;
};

}  // namespace tiernet
