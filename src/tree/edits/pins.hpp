// All that a revision fixes: the edits, and what their limits make of the start design.
#pragma once

#include <vector>

#include "tiernet/edits.hpp"

namespace tiernet::tree {

/// Facilities with all that they feed, which stay as they are and which the solver does not see.
struct FarAreas {
  TreeDesign parts;
  std::vector<double> loads;  ///< By facility: that of its stand-in. With simultaneity it is on the low side.
  double hidden_load = 0;     ///< What the customers' plain sum has more.
  double cost = 0;            ///< Without trenches.
};

struct Pins {
  Edits edits;
  std::vector<TreeCustomer> keep_customers{};  ///< Served, or left out.
  /// The start's parts that stay, with the types that they have at least. It is no design by itself.
  TreeDesign staying{};
  std::vector<bool> is_free{};  ///< By node, if only some are.
  FarAreas far{};
  double change_cost = 0;
  std::vector<TreeFacility> standing{};  ///< The start's facilities that may be removed, at the change cost.
};

/// Throws InputError for edits, limits or a start that do not fit the problem.
Pins pins_of(const TreeProblem& problem, const Edits& edits, const TreeDesign* start,
             const ChangeLimits& limits);

struct ChangeCount {
  int charged = 0;  ///< Facilities added, moved or removed. One added and one removed on a level make a move.
  int surplus = 0;  ///< Those added less those removed.
};

/// Counts only with a change cost.
ChangeCount count_changes(const Pins& pins, const TreeDesign& design);

}  // namespace tiernet::tree
