// Maximises a Lagrangian function by the volume algorithm (Barahona and Anbil 2000): steps leave the best
// point so far, along a running average of the subgradients.
#pragma once

#include <limits>
#include <vector>

#include "core/volume_pace.hpp"

namespace tiernet::hubs {

class Ascent {
 public:
  /// Gives up once `patience` steps have together closed almost none of the gap.
  explicit Ascent(int patience) : patience_(patience) {}

  /// Adds a multiplier, at any time, and returns its index. Its steps are in proportion to `scale`.
  int add(double value, double scale, bool is_signed = true);
  int size() const { return static_cast<int>(multipliers_.size()); }
  /// At the point that is to be evaluated.
  double operator[](int index) const { return multipliers_[index].trial; }
  /// The first `count` multipliers at the best point so far.
  std::vector<double> best_values(int count) const;
  /// Adds to the subgradient at that point, which starts at zero.
  void push(int index, double slope) { multipliers_[index].slope += static_cast<float>(slope); }

  /// Takes the function's value, and moves to the next point. `ceiling` is above the maximum, and may be
  /// infinite. False once more steps are not worth taking.
  bool step(double value, double ceiling);

 private:
  struct Multiplier {
    double trial;
    double best;
    double scale;
    float slope;
    float direction;
    bool is_signed;
  };

  std::vector<Multiplier> multipliers_;
  int patience_;
  double best_ = -std::numeric_limits<double>::infinity();
  double best_at_last_look_ = best_;
  VolumePace pace_;
  double blend_ = 0.1;
  int steps_ = 0;
};

}  // namespace tiernet::hubs
