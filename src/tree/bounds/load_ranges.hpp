// What each arc can carry, in plain sums of customers' loads. The bounds work in sums, because those are
// linear.
//
// With simultaneity, a set of customers with sum s has a norm no smaller than that of the lightest customers
// filled up to s. That gives each capacity a largest sum, which is exact where all loads are equal.
#pragma once

#include <span>
#include <vector>

#include "graph/dominators.hpp"
#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

struct SummedSize {
  Size size;
  double most_sum = 0;      ///< No customers with a larger sum fit. It may be infinite.
  double load_per_sum = 1;  ///< The load of customers who fit is at least this times their sum.
};

/// By state: the load of the customers who cannot do without it.
std::vector<double> dominated_loads(const LimitedInstance& limited, const Dominators& dominators);

class LoadRanges {
 public:
  explicit LoadRanges(const LimitedInstance& limited);

  /// Every sum of loads is a multiple of it. 0 if no such amount is known.
  double unit() const { return unit_; }
  /// Whether all customers who draw anything draw the same.
  bool loads_are_equal() const { return loads_.empty() || loads_.front() == loads_.back(); }
  /// The least load of a part of this catalogue whose customers have this sum.
  double least_load(const Catalogue& catalogue, double sum) const;

  /// The sizes of the arc that hold its least sum. None if no design has the arc.
  std::span<const SummedSize> sizes(int arc) const;
  /// The customers who cannot do without its head.
  double least_sum(int arc) const { return least_sum_[limited_.arc(arc).head]; }
  /// What its sizes, the facilities above and the customers who must stay at its tail leave it.
  double most_sum(int arc) const { return most_sum_[arc]; }
  /// With protection: the most on a link of the highest level outside the rings, and the sizes of one inside.
  double spur_sum() const { return spur_sum_; }
  std::span<const SummedSize> ring_sizes() const { return sizes_[LimitedInstance::link_catalogue(0)]; }
  /// The most length of a level's links on the way to a customer, by its reach and its least drop.
  double reach(int level) const { return reach_[level]; }
  /// The same for the prices, which send customers the other way round a ring too.
  double priced_reach(int level) const {
    return level == 0 && limited_.problem().is_protected() ? kNoLimit : reach(level);
  }

 private:
  double most_sum_within(const Catalogue& catalogue, double capacity) const;
  void sum_up_sizes();
  void bound_arcs();

  const LimitedInstance& limited_;
  double spur_sum_;
  std::vector<double> loads_;  // Those above 0, rising.
  double unit_ = 0;
  std::vector<std::vector<SummedSize>> sizes_;  // By catalogue.
  std::vector<double> least_sum_;               // By state.
  std::vector<double> most_sum_;                // By arc; negative for one that no design has.
  std::vector<double> reach_;
};

}  // namespace tiernet::tree
