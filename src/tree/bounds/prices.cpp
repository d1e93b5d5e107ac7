#include "tree/bounds/prices.hpp"

#include <algorithm>
#include <limits>

namespace tiernet::tree {
namespace {

constexpr double kMostViolation = 3;
constexpr double kPaceOfCuts = 0.5;  // They start near their best values.
constexpr double kOwnShareOfRowStep = 0.2;

}  // namespace

void PricedRows::add(std::span<const int> parts, int sign, int state, double multiplier) {
  rows_.push_back({sign, state, multiplier, multiplier});
  parts_.add(parts);
}

// A part in many rows would be pushed about by all of them at once, so they share its cost.
void PricedRows::scale_by(std::span<const double> part_costs) {
  std::vector<int> rows_of(part_costs.size(), 0);
  for (int index = 0; index < size(); ++index) {
    for (const int part : parts_[index]) ++rows_of[part];
  }
  for (int index = 0; index < size(); ++index) {
    double scale = std::numeric_limits<double>::max();
    for (const int part : parts_[index]) scale = std::min(scale, part_costs[part] / rows_of[part]);
    rows_[index].scale = scale;
  }
}

double PricedRows::reward(At where, std::vector<double>& rewards) const {
  std::ranges::fill(rewards, 0);
  double total = 0;
  for (int index = 0; index < size(); ++index) {
    const Row& row = rows_[index];
    const double amount = row.sign * (where == At::trial ? row.trial : row.centre);
    if (amount == 0) continue;
    total += amount;
    for (const int part : parts_[index]) rewards[part] += amount;
  }
  return total;
}

void PricedRows::learn(std::span<const float> bought, const Pace& pace) {
  for (int index = 0; index < size(); ++index) {
    Row& row = rows_[index];
    double taken = 0;
    for (const int part : parts_[index]) taken += bought[part];
    double violation = row.sign * (1 - taken);
    if (row.trial == 0) violation = std::max(violation, 0.0);
    violation = std::clamp(violation, -kMostViolation, kMostViolation);
    const double step =
        pace.step * (row.sign > 0 ? kPaceOfCuts : 1) * (row.scale + kOwnShareOfRowStep * row.centre);
    row.mean += pace.memory * (violation - row.mean);
    row.centre = std::max(0.0, row.centre + pace.drift * step * violation);
    row.trial = std::max(0.0, row.centre + step * row.mean);
  }
}

}  // namespace tiernet::tree
