#pragma once

#include <algorithm>
#include <cmath>

#include "core/cost_grid.hpp"
#include "graph/shortest_paths.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// Turns a problem's costs into whole ticks, by a power of two and rounding down. Whole-number costs lose
/// nothing, and a bound in ticks is a bound on the problem in any case.
class CostScale {
 public:
  /// Costs above `cap` count as `cap`, which leaves finer ticks for the others.
  explicit CostScale(const TreeProblem& problem, double cap = kNotAllowed);

  /// `cost` must be finite.
  Cost ticks(double cost) const { return static_cast<Cost>(std::ldexp(std::min(cost, cap_), exponent_)); }
  /// Rounded down.
  double cost(Cost ticks) const;
  bool all_whole() const { return grid_.step() == 1; }
  const CostGrid& grid() const { return grid_; }

 private:
  double cap_;
  int exponent_ = 0;
  CostGrid grid_;
};

}  // namespace tiernet::tree
