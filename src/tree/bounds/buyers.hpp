// The customers' half of the Lagrangian bound: each buys a cheapest path at its prices. The members of a
// family share a region, so one label-correcting search serves all eight.
#pragma once

#include <span>
#include <vector>

#include "tree/bounds/drop_prices.hpp"
#include "tree/bounds/families.hpp"
#include "tree/bounds/prices.hpp"

namespace tiernet::tree {

class Buyers {
 public:
  /// `tolls` are by arc: what every unit of load pays there besides its prices.
  Buyers(const LimitedInstance& limited, const Families& families, std::span<const double> tolls,
         BlockPrices& prices, DropPrices& drops);

  /// Adds the paths at the trial prices to the flows.
  void choose_paths();
  /// What the paths at the centres cost, in double precision. Infinite if a terminal has none.
  double cost_at_centres();
  /// Raises or lowers all of a member's prices for one kind of part at once, by up to this share, as its
  /// paths have cost more or less than the sellers took from it. A step along one path cannot do that: the
  /// member would dodge to the next of its many routes and sites.
  void rescale(float share);

 private:
  template <class Real>
  double visit(int index, std::span<const Real> rim_prices, std::span<float> rim_flows);
  void note_flow(int family, int lane, const Family::Way& way, float share);

  std::vector<std::uint8_t> kind_of_;  // By arc: its catalogue.
  int kinds_;
  const Families& families_;
  std::span<const double> tolls_;
  BlockPrices& prices_;
  DropPrices& drops_;
  std::vector<LaneBlock> paid_;  // By family and kind: what the paths have cost since the last rescaling.
  int rounds_ = 0;
  int rounds_at_rescaling_ = 0;
};

}  // namespace tiernet::tree
