// Wong's dual ascent (1984), in the lazy form of Pajor, Uchoa and Werneck (2018).
//
// The nodes that reach a terminal over arcs of zero reduced cost form its component. While that holds neither
// the root nor another waiting terminal, the dual of the cut around it is raised until one more arc is tight.
// Small cuts go first, because they use up the least reduced cost.
#pragma once

#include <vector>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "tree/arborescence/rows.hpp"

namespace tiernet::arborescence {

/// Raises `dual`, to kInfiniteCost if a terminal cannot be reached. It ignores groups. The cuts that it
/// raises are added to `cuts`, if that is given, up to a limit on their memory.
void ascend(const Instance& instance, DualBound& dual, Random& random, const Stop& stop,
            std::vector<Row>* cuts = nullptr);

}  // namespace tiernet::arborescence
