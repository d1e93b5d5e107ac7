#pragma once

#include <span>
#include <vector>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "steiner/dual/rows.hpp"

namespace tiernet::steiner {

/// The cut model's LP as far as it has been solved: rows with their duals, and a fractional point.
struct Relaxation {
  std::vector<Row> rows;
  std::vector<double> x;  ///< Empty before the first round.
  /// How far the point moves for a reduced cost of an arc's own size. The larger, the less the duals move.
  double step = 2;
  int rounds = 0;
  bool group_reach_rows = true;  ///< A certificate has no place for them.
};

/// What a relaxation should know of the search around it.
struct Surroundings {
  const Solution& best;
  Cost target;          ///< A bound this high would finish the instance.
  double typical_cost;  ///< Of an arc in a good solution.
  Random& random;
  const Stop& stop;
  long& work;  ///< Added to.
};

/// Starts the rows and duals by dual ascent.
DualBound start_relaxation(const Instance& instance, Relaxation& relaxation, const Surroundings& around);

/// One round: proximal steps on the present rows, then new rows that the point violates.
DualBound advance_relaxation(const Instance& instance, Relaxation& relaxation, const Surroundings& around);

}  // namespace tiernet::steiner
