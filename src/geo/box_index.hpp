#pragma once

#include <memory>
#include <vector>

#include "geo/geometry.hpp"

namespace tiernet::geo {

/// Finds which of many boxes meet a given one, with GDAL's quadtree.
class BoxIndex {
 public:
  explicit BoxIndex(const std::vector<Box>& boxes);

  /// Indices into the constructor's boxes, in rising order.
  std::vector<int> meeting(const Box& box) const;

 private:
  std::shared_ptr<void> tree_;
};

}  // namespace tiernet::geo
