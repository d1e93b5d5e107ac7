#pragma once

#include "tree/bounds/families.hpp"

namespace tiernet::tree {

/// Sorts a family's ways, and notes their loops, so that a few passes in that order find every shortest path.
/// The strong components of the region come one after the other, each with the ways into it first. Within
/// one, the ways towards its middle come before those away from it, as in Yen (1970).
void order_ways(Family& family);

}  // namespace tiernet::tree
