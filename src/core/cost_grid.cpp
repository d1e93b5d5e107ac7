#include "core/cost_grid.hpp"

#include <algorithm>
#include <cmath>

namespace tiernet {
namespace {

constexpr double kFinestStep = 1e-6;
constexpr double kRelativeGap = 1e-7;

}  // namespace

void CostGrid::add(double amount) {
  if (amount == 0 || !std::isfinite(amount)) return;
  const double size = std::abs(amount);
  smallest_ = smallest_ > 0 ? std::min(smallest_, size) : size;
  if (amount < 0) earnings_ += size;
  if (step_ == 1 && size == std::floor(size)) return;
  // A decimal fraction is only near its double.
  if (step_ == 1) step_ = 0.1;
  while (step_ > 0 && std::abs(size - std::round(size / step_) * step_) > 2e-15 * size) {
    step_ = step_ > 2 * kFinestStep ? step_ / 10 : 0;
  }
}

// How far a sum of amounts, in doubles, may lie from its multiple of the step.
double CostGrid::noise(double value) const {
  const double size = std::abs(value) + 2 * earnings_;
  return step_ == 1 && size < 0x1p53 ? 0 : 1e-12 * size;
}

// It does not grow with the earnings, which the best designs may not touch. The floor is for an objective of
// 0.
double CostGrid::tolerance(double objective) const {
  if (noise(objective) == 0 && step_ == 1) return 0;
  return std::max(kRelativeGap * std::abs(objective), 1e-9 * smallest_);
}

double CostGrid::round_up(double bound) const {
  if (step_ == 0 || !std::isfinite(bound)) return bound;
  return std::max(bound, std::ceil((bound - noise(bound)) / step_) * step_ - noise(bound));
}

double CostGrid::cutoff(double objective) const {
  if (!std::isfinite(objective)) return objective;
  return objective - std::max(step_ - 2 * noise(objective), tolerance(objective));
}

double CostGrid::bound_at_cutoff(double objective) const {
  return step_ - 2 * noise(objective) >= tolerance(objective) ? objective : cutoff(objective);
}

bool CostGrid::closes(double objective, double bound) const {
  return objective - bound <= 2 * tolerance(objective);
}

bool CostGrid::contradicts(double objective, double bound) const {
  return bound - objective > 2 * tolerance(objective) + 8 * noise(objective);
}

}  // namespace tiernet
