// Prices on drop, for the lowest level that limits it. The customers of a youngest family drop the limit at
// most, on average by load, and so does each of them alone. Both are paid their price for the whole limit,
// and each arc that carries some of its load pays for what it drops. That is what makes the bound pay for
// thicker cables. With d(a) for the drop of arc a, such customers C have
//
//   the sum, over c in C and the arcs a on the way to c, of load(c) d(a)  <=  max_drop * load(C).
#pragma once

#include <array>
#include <span>
#include <vector>

#include "tree/bounds/families.hpp"
#include "tree/bounds/prices.hpp"

namespace tiernet::tree {

class DropPrices {
 public:
  /// A range of sums of loads, with the least that the load to the power of the drop exponent is there.
  struct LoadBand {
    double least_sum = 0;
    double most_sum = 0;
    double factor = 0;
  };

  /// Every price stays 0 unless `is_wanted`, and where the amounts are too large or too small for a float.
  DropPrices(const LimitedInstance& limited, const LoadRanges& ranges, const Families& families,
             bool is_wanted);

  bool is_in_use() const { return !bands_.empty(); }
  bool applies_to(const LimitedArc& arc) const { return is_in_use() && arc.is_link() && arc.level == level_; }
  std::span<const LoadBand> bands() const { return bands_; }
  /// By member: what a unit of drop costs for each unit of its load.
  const Lanes& rates(int family, At where) const {
    return (where == At::trial ? trial_rates_ : centre_rates_)[family].lanes;
  }
  /// What the families are paid at the centres.
  double refund() const;

  /// The sellers say what each arc drops, and the buyers which share of a member's load takes it.
  void note_drop(int arc, double drop, float memory);
  void note_flow(int family, int lane, int arc, float share);
  void learn(const Pace& pace);

 private:
  struct Price {
    double load = 0;  // Of those who pay it.
    double scale = 0;
    double trial = 0;  // For the whole limit, like the next.
    double centre = 0;
    double mean = 0;
    double drop = 0;  // Times load, in this step.
  };

  void step(Price& price, const Pace& pace) const;
  void list_bands(const LimitedInstance& limited, const LoadRanges& ranges);
  /// The youngest family that the member is, or belongs to; -1 if it is an older one.
  int owner(int family, int lane) const;

  const Families& families_;
  int level_ = -1;
  double limit_ = 0;
  std::vector<LoadBand> bands_;
  std::vector<std::array<Price, kLanes>> own_prices_;  // By family and customer.
  std::vector<Price> prices_;  // By family, like the next two. Only the youngest have one.
  std::vector<LaneBlock> trial_rates_;
  std::vector<LaneBlock> centre_rates_;
  std::vector<float> drops_;  // By arc, as of late.
};

}  // namespace tiernet::tree
