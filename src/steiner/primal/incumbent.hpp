#pragma once

#include <algorithm>
#include <cassert>

#include "steiner/instance.hpp"

namespace tiernet::steiner {

/// When two costs are as good as equal.
struct Precision {
  Cost step = 1;        ///< Every cost is a multiple of this.
  double relative = 0;  ///< Gains below this share of a cost are not looked for.

  /// The most that a solution may cost to beat one of this cost.
  Cost to_beat(Cost cost) const {
    if (cost >= kInfiniteCost) return kInfiniteCost - 1;
    return cost - std::max(step, static_cast<Cost>(relative * static_cast<double>(cost)));
  }
  Cost round_up(Cost bound) const {
    return bound >= kInfiniteCost ? kInfiniteCost : (std::max<Cost>(bound, 0) + step - 1) / step * step;
  }
};

/// The best solution of an instance so far, and which solutions are still wanted.
struct Incumbent {
  Precision precision;
  Solution best;
  Cost ceiling = kInfiniteCost - 1;  ///< Dearer solutions are of no use to the caller.

  Cost cutoff() const { return std::min(ceiling, precision.to_beat(best.cost)); }
  /// With no relative tolerance, for decisions whose losses would add up.
  Cost exact_cutoff() const { return std::min(ceiling, Precision{precision.step}.to_beat(best.cost)); }
  bool offer(Solution solution) {
    if (solution.cost >= best.cost) return false;
    assert(solution.cost >= 0);
    best = std::move(solution);
    return true;
  }
};

}  // namespace tiernet::steiner
