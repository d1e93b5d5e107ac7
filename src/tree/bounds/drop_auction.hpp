// The sale of a link whose bidders pay for drop. Its drop grows with all that it carries, so each size is
// tried with each band of loads, at the band's least drop. That is dozens of knapsacks, each with another
// order of its bids. They are solved without sorting: for any worth w of a unit of room, the earnings are at
// most
//
//   w * room + the sum, over the bids, of what each pays beyond w for each unit of its load.
#pragma once

#include <vector>

#include "tree/bounds/drop_prices.hpp"

namespace tiernet::tree {

class DropAuction {
 public:
  struct Outcome {
    double value = kNoLimit;  ///< What the size costs, less its earnings. It errs on the low side.
    double cost = 0;
    double drop = 0;
  };

  void clear();
  /// `slot` says where `shares` puts the bid's share.
  void add(float price, float load, float drop_rate, int slot);

  /// `toll` is what each unit of load has paid of the link's load cost. `precision` is a share of the
  /// earnings.
  Outcome choose(const LimitedArc& link, std::span<const SummedSize> sizes,
                 std::span<const DropPrices::LoadBand> bands, double least_sum, double most_sum, double toll,
                 float precision);
  /// How much of each bid the chosen size carries.
  void shares(std::vector<LaneBlock>& carried) const;

 private:
  // The bound on the earnings at one worth, and the load that pays more than that.
  struct Trial {
    float worth = 0;
    float surplus = 0;
    float load = 0;
  };
  struct Choice {
    float drop = 0;
    float rate = 0;
    float room = 0;
    Trial low;  // The best worth lies between these.
    Trial high;
  };

  Trial try_worth(const Choice& choice, float worth) const;
  float earnings(Choice& choice, float of_no_use, float precision) const;

  int count_ = 0;
  float weightless_ = 0;  // The prices of those who draw nothing.
  float highest_rate_ = 0;
  double load_ = 0;
  std::vector<LaneBlock> rates_;  // For each unit of load.
  std::vector<LaneBlock> loads_;
  std::vector<LaneBlock> drop_rates_;
  std::vector<int> slots_;
  std::vector<int> weightless_slots_;
  Choice best_;
};

}  // namespace tiernet::tree
