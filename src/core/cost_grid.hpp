#pragma once

namespace tiernet {

/// The step of which every design's cost is a multiple: 1 for whole-number costs, 0.01 for cents, 0 for none.
/// It lets bounds be rounded up, and tells how much cheaper a better design must be.
class CostGrid {
 public:
  /// Notes an amount that a design may pay, or earn, a whole number of times. Infinite ones are skipped.
  void add(double amount);
  /// For designs that may pay any fraction of an amount.
  void dissolve() { step_ = 0; }

  double step() const { return step_; }
  double round_up(double bound) const;
  /// The most that a design may cost and still count as better than one of `objective`.
  double cutoff(double objective) const;
  /// What is proved once no design costs `cutoff(objective)` or less.
  double bound_at_cutoff(double objective) const;
  /// Whether `bound` is near enough to `objective` for the status `optimal`.
  bool closes(double objective, double bound) const;
  /// Whether `bound` is further above `objective` than the order of summing can explain.
  bool contradicts(double objective, double bound) const;

 private:
  double noise(double value) const;
  double tolerance(double objective) const;

  double step_ = 1;
  double smallest_ = 0;  // Of the amounts that are not zero.
  double earnings_ = 0;  // The sum of the negative amounts, which can cancel others.
};

}  // namespace tiernet
