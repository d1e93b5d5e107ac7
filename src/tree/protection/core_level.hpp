// A protected problem, relaxed to one that the prices can bound. The *core* of a design is what no single cut
// parts from the root. It becomes a level of its own, above the others, from which supply may step down
// anywhere for free. What is left of the highest level are its *spurs*, and each link of those carries
// max_cut_load at most. Every customer has two ways through the core that share only reliable edges, so the
// sellers let each of its other edges carry half of anybody at most, in both directions at once.
#pragma once

#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

/// Whether one more level keeps within the largest size of a problem.
bool has_room_for_core_level(const TreeProblem& problem);

/// It has the same nodes and edges. The core has no limits, and the relaxed problem is neither strict nor has
/// it a trunk path.
TreeProblem with_core_level(const TreeProblem& problem);

/// The same design on the relaxed problem's levels, with all of the highest in the core.
TreeDesign with_core_level(const TreeDesign& design);

}  // namespace tiernet::tree
