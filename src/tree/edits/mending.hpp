// Puts back what an edited problem cannot insist on: kept edges of a protected level, standing facilities
// that cost less than their removal, and the types of the parts that stay.
#pragma once

#include <optional>

#include "tree/edits/pins.hpp"

namespace tiernet::tree {

/// The design with its objective, or none if it then fails `check`. It needs a size for each part.
std::optional<TreeDesign> mended(const TreeProblem& problem, const Pins& pins, TreeDesign design);

}  // namespace tiernet::tree
