// Places facilities on a fixed tree of trenches by dynamic programming, one step between levels at a time,
// from the lowest up.
//
// For one step, the tree is cut into areas, each with one facility, within its capacity and reach. A label
// says how a subtree meets its top node: the node's area has no facility yet, has one within the subtree, or
// does not exist; and whether the upper level must come down to it. Labels are thinned on a grid of load and
// length, so the result is very good but not always best. It may leave out customers that the tree cannot
// serve, and ignores the trunk path's rule and the highest level's reach.
#pragma once

#include <span>

#include "core/stop.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// A design on a spanning forest of `edges`, grown from `sources`. Earlier edges are preferred.
TreeDesign place_facilities(const TreeProblem& problem, std::span<const int> edges,
                            std::span<const int> sources, int grid_size, const Stop& stop);

}  // namespace tiernet::tree
