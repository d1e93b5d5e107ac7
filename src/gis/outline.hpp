#pragma once

#include "streets/geometry.hpp"

namespace tiernet::geo {

/// A closed ring that keeps about `margin` from lines that hang together. A line may be a single point.
Line outline_around(const std::vector<Line>& lines, double margin);

}  // namespace tiernet::geo
