#pragma once

#include <optional>

#include "tree/edits/pins.hpp"

namespace tiernet::tree {

/// The same edges of the highest level, with the rings opened so that kept links run their own way and kept
/// spare links are spare. None if that cannot supply all that the design does. The design needs a size for
/// each link.
std::optional<TreeDesign> with_kept_open_points(const TreeProblem& problem, const Pins& pins,
                                                const TreeDesign& design);

}  // namespace tiernet::tree
