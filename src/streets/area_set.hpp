#pragma once

#include <vector>

#include "streets/box_index.hpp"

namespace tiernet::geo {

/// Areas that routes must stay out of: buildings or no-go areas.
class AreaSet {
 public:
  explicit AreaSet(std::vector<Area> areas);

  const std::vector<Area>& areas() const { return areas_; }
  std::vector<int> meeting(const Box& box) const { return index_.meeting(box); }
  std::vector<int> containing(Point p) const;

  /// Where the segment meets a boundary, as shares of its length.
  std::vector<double> crossings(const Segment& segment) const;

 private:
  std::vector<Area> areas_;
  BoxIndex index_;
};

}  // namespace tiernet::geo
