#pragma once

#include <vector>

#include "steiner/dual/rows.hpp"

namespace tiernet::steiner {

/// For each arc, a lower bound on the solutions that use it: they hold a path from the root to its tail, and
/// one from its head to a terminal. Bounds above `limit` may be given as kInfiniteCost.
std::vector<Cost> arc_bounds(const Instance& instance, const DualBound& dual, Cost limit);

}  // namespace tiernet::steiner
