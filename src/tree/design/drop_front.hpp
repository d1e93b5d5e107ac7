// An estimate of what it costs to keep a branch within a drop, quick enough to be kept up during the search.
//
// Each lane prices drop at one rate, and gives every link the size that is best at that rate. The first lane
// takes the cheapest sizes and the last the least drop. Between lanes the cost is taken to be linear, which
// is nearly true where a route has many links. Finished designs are sized by `size_design` instead.
#pragma once

#include "tree/limits/catalogue.hpp"
#include "tree/limits/lanes.hpp"

namespace tiernet::tree {

struct DropFront {
  Lanes drop{};   ///< The worst on the way to any customer of the branch. It falls from lane to lane.
  Lanes extra{};  ///< What the branch then costs beyond its cheapest sizes.

  /// Joins a second branch at the same state.
  void merge(const DropFront& other);
  /// The extra cost of keeping within `limit`, or of coming as near to it as possible.
  double extra_within(double limit) const;
  double least_drop() const { return drop[kLanes - 1]; }
};

/// The rates of the lanes, for one level.
class DropRates {
 public:
  DropRates(const Catalogue& links, double total_load);

  /// Puts a link above the branch.
  void extend(DropFront& front, double length, double load) const;

 private:
  const Catalogue* links_;
  Lanes rates_{};
  std::vector<int> least_drop_from_;  // By size: the one of least drop among it and the larger ones.
};

}  // namespace tiernet::tree
