// All that a revision fixes: the edits, and what their limits make of the start design.
#pragma once

#include <vector>

#include "tiernet/edits.hpp"

namespace tiernet::tree {

struct Pins {
  Edits edits;
  std::vector<TreeCustomer> keep_customers{};  ///< Served, or left out.
  /// The start's parts that stay, with the types that they have at least. It is no design by itself.
  TreeDesign staying{};
  double change_cost = 0;
  std::vector<TreeFacility> standing{};  ///< The start's facilities that may be removed, at the change cost.
};

/// Throws InputError for edits, limits or a start that do not fit the problem.
Pins pins_of(const TreeProblem& problem, const Edits& edits, const TreeDesign* start,
             const ChangeLimits& limits);

/// The change cost of the design's facilities.
double change_charges(const Pins& pins, const TreeDesign& design);

}  // namespace tiernet::tree
