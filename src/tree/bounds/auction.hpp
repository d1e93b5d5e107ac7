// The sale of one arc in the Lagrangian bound: which size earns most, and whom it then carries. That is a
// fractional knapsack for each size, which is what couples capacities to the routes.
#pragma once

#include <span>
#include <vector>

#include "tree/bounds/drop_auction.hpp"
#include "tree/bounds/families.hpp"
#include "tree/bounds/prices.hpp"

namespace tiernet::tree {

/// What is known of an arc while its bundle is being decided.
struct Sale {
  std::span<const SummedSize> sizes;
  double most_sum = 0;
  double fill = 1;          ///< The share of anybody that it carries when it is bought whole.
  std::vector<int> blocks;  ///< Those that are awake.
  double reward = 0;        ///< From the rows.
  double prices = 0;
  double load = 0;  ///< Of those who pay.
  /// Cost less earnings. Until it is exact, it is what carrying everybody in any size would give.
  double value = 0;
  double drop = 0;  ///< Of the size, where drop has a price.
  bool is_exact = false;
  double share = 0;  ///< That is bought.
  bool carries_all = true;
  bool has_room = true;
  double cost = 0;                 ///< Of the size.
  std::vector<LaneBlock> carried;  ///< By awake block, unless it carries all.
};

class Auction {
 public:
  /// At the centres it is exact. At the trial prices it only has to steer.
  Auction(const LimitedInstance& limited, const LoadRanges& ranges, const Families& families,
          std::span<const double> tolls, const BlockPrices& prices, const DropPrices& drops, At where)
      : limited_(limited),
        ranges_(ranges),
        families_(families),
        tolls_(tolls),
        prices_(prices),
        paid_(prices.at(where)),
        drops_(drops),
        where_(where) {}

  /// Adds up the bids, which gives a hopeful value.
  void open(int index, double reward, Sale& sale);
  /// The same for the link's edge as a part of a ring, from the open sales of its directions.
  void open_ring(int index, std::span<const Sale> directions, Sale& sale);
  /// Makes the value exact.
  void close(int index, Sale& sale);

 private:
  // One member that offers to pay for an arc.
  struct Bid {
    double rate;  // For each unit of load.
    double price;
    double load;
    float lightest;
    int slot;  // Its lane, among the lanes of the arc's awake blocks.
  };

  struct Band {
    float price = 0;
    float load = 0;
  };
  struct BandLanes {
    LaneIndices lanes;
  };

  const Family& family_of(int block) const { return families_.all[families_.family_of_block[block]]; }
  void appraise(int index, Sale& sale) const;
  double room_in(const Sale& sale, const SummedSize& size) const;
  double rate_of(int arc, const SummedSize& each) const;
  template <class Take>
  double fill(double room, double rate, const Take& take) const;
  void gather_bids(const Sale& sale);
  void choose_size_and_drop(int index, Sale& sale);
  void choose_size(int index, Sale& sale);
  float sort_into_bands(const Sale& sale, int bits);
  bool choose_size_roughly(int index, Sale& sale);

  const LimitedInstance& limited_;
  const LoadRanges& ranges_;
  const Families& families_;
  std::span<const double> tolls_;
  const BlockPrices& prices_;
  const std::vector<LaneBlock>& paid_;
  const DropPrices& drops_;
  At where_;
  DropAuction drop_auction_;
  std::vector<Bid> bids_;
  std::vector<BandLanes> bands_;  // By awake block.
  std::vector<Band> totals_;
};

}  // namespace tiernet::tree
