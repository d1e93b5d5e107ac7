#pragma once

#include <functional>
#include <limits>
#include <span>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "steiner/primal/incumbent.hpp"

namespace tiernet::steiner {

struct Outcome {
  Solution best;
  Cost bound = 0;  ///< kInfiniteCost if there is no solution.
};

struct Settings {
  bool exact = true;  ///< If false, gains below 1e-9 of the cost are not looked for.
  std::uint64_t seed = 0;
  std::span<const double> hint;  ///< A point, by arc, that guides the first solution. May be empty.
  /// Called with the best solution and the bound when either has improved.
  std::function<void(const Solution&, Cost)> on_improvement;
  /// In row entries and the like: it grows with the time spent, but is the same on every run.
  long work = std::numeric_limits<long>::max();
  Cost ceiling = kInfiniteCost - 1;  ///< Dearer solutions are not looked for.
};

/// The greatest common divisor of the costs for a step, and the tolerance that `exact` asks for.
Precision precision_of(std::span<const Cost> costs, bool exact);

Outcome solve(const Instance& instance, const Settings& settings, const Stop& stop);

}  // namespace tiernet::steiner
