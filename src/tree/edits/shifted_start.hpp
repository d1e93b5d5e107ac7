#pragma once

#include "tree/edits/pins.hpp"

namespace tiernet::tree {

/// A start may come from another problem. These are its parts that exist in this one.
TreeDesign parts_in_range(const TreeProblem& problem, const TreeDesign& start);

/// The start, with each facility that is forbidden shifted along its own links: to a site that is kept, or
/// else to the cheapest to reach. Its customers thus stay together, which a search would take long to find.
/// Types are left to be chosen anew where links turn round. It is a guide, and need not be valid.
TreeDesign with_shifted_facilities(const TreeProblem& problem, const Pins& pins, TreeDesign start);

}  // namespace tiernet::tree
