// A tree with limits as a mixed-integer program, in the directed cut form.
//
// Each arc has *classes*, of which it takes one if it is built: a size, and a range for the sum of the loads
// behind it. Where sums are small multiples of one unit, each sum has classes of its own (Gouveia 1995),
// whose costs and drops are then plain numbers. Capacity cuts tie the ranges to the loads.
//
// Reach, and loads that a range cannot settle, need a flow for each customer. A potential at each state keeps
// the drop. What is not linear is met exactly by the cuts of `curve_cuts`.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "mip/linear_program.hpp"
#include "tree/bounds/load_ranges.hpp"
#include "tree/limits/skeleton.hpp"

namespace tiernet::tree {

struct SizeClass {
  Size size;
  double least_sum = 0;
  double most_sum = 0;
  double most_load = 0;  ///< The load itself, if the class has one sum.
  bool has_one_load = false;
  int column = 0;
  int load_column = -1;  ///< The load as a share of `most_load`, where cost or drop depend on it.
  int drop_column = -1;  ///< That share to the power of the drop exponent, unless that is 1.

  /// The column that the most drop of the class is multiplied by.
  int drop_share(double exponent) const {
    return drop_column >= 0 ? drop_column : load_column >= 0 && exponent == 1 ? load_column : column;
  }
};

struct CustomerFlow {
  int column = 0;
  double load = 0;
  int terminal = 0;
};

struct ExactModel {
  /// Which states, trenches and facilities there are is branched on first.
  enum Priority : char { kContinuous, kClassPriority, kArcPriority, kPlacePriority };

  /// None if it would be too large to be of use.
  static std::optional<ExactModel> build(const LimitedInstance& limited, const LoadRanges& ranges,
                                         const Skeleton& skeleton);

  int add_column(double cost, int priority, bool resting = false) {
    columns.push_back({cost, 0, 1, priority, resting});
    return static_cast<int>(columns.size()) - 1;
  }
  /// Adds the budget and the least served load, once all columns are there.
  void add_goals(const LimitedInstance& limited);

  /// The row that says that the arc's load, to the power `exponent`, is at least this weighted sum of
  /// columns. The exponent is 1, or the level's drop exponent.
  mip::Constraint load_row(int arc, mip::Constraint weighted, double exponent = 1) const;

  std::vector<mip::Column> columns;  ///< The arcs come first, and then the states.
  std::vector<mip::Constraint> constraints;
  std::vector<std::vector<SizeClass>> classes;  ///< By arc, like the next.
  std::vector<std::vector<CustomerFlow>> flows;
  std::map<int, int> trench_columns;  ///< By edge.
  int first_route = -1;               ///< The column of the skeleton's first arc, if levels share trenches.
};

}  // namespace tiernet::tree
