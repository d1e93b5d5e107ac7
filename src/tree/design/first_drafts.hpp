// Where the search starts: facilities placed on a tree of trenches, as if every size were settled already,
// and the same with straighter feeders.
#pragma once

#include <span>
#include <vector>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

/// How sizes are turned into the flat costs and limits that `place_facilities` understands.
struct Flattening {
  double fill = 1;     ///< The share of the largest facility that may be used.
  double stretch = 1;  ///< Of the reach that a drop limit leaves a typical feeder.
  int grid_size = 8;
};

/// The arcs of a design along the edges of the links among `routes`. It may break limits and miss customers.
std::vector<int> place_along(const LimitedInstance& limited, std::span<const int> routes,
                             const Flattening& flattening, Random& random, const Stop& stop);

/// The same design, with its highest level on shortest paths from the root. An edge that the design does not
/// use counts as `reluctance` times its length, so 1 gives the shortest paths of all.
std::vector<int> straightened(const LimitedInstance& limited, std::span<const int> arcs, double reluctance);

}  // namespace tiernet::tree
