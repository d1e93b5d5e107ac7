// A facility of the lowest level, with all that it feeds, cannot change if none of that touches a free node.
// The solver need only see its load.
#pragma once

#include "tree/edits/pins.hpp"

namespace tiernet::tree {

/// The same pins, with such areas of the start moved into `far`.
Pins with_far_areas_aside(const TreeProblem& problem, const TreeDesign& start, Pins pins);

}  // namespace tiernet::tree
