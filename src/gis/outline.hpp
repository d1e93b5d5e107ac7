#pragma once

#include "streets/geometry.hpp"

namespace tiernet::geo {

/// A closed ring that keeps about `margin` from the convex hulls of some groups of points, which must hang
/// together.
Line outline_around(const std::vector<Line>& groups, double margin);

}  // namespace tiernet::geo
