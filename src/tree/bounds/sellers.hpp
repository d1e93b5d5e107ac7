// The builders' half of the Lagrangian bound. Each edge decides alone whether to dig, which levels to lay in
// which direction and size, and whom to carry, so as to earn the most from the prices. So does each facility.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "tree/bounds/drop_prices.hpp"
#include "tree/bounds/families.hpp"
#include "tree/bounds/prices.hpp"
#include "tree/limits/skeleton.hpp"

namespace tiernet::tree {

/// By arc: the part of its cost for each unit of load that holds in every size. Buyers pay it directly.
std::vector<double> tolls_of(const LimitedInstance& limited, const LoadRanges& ranges);

class Sellers {
 public:
  Sellers(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
          const Families& families, std::span<const double> tolls, BlockPrices& prices, DropPrices& drops);

  /// By part: what it costs when it carries nothing, with its trench. Never 0, because steps are scaled by
  /// it.
  std::span<const double> part_costs() const { return part_costs_; }
  /// Sets the first prices of each facility: its cost, shared by as much load as it can serve.
  void share_out_facilities();
  /// Only one customer can be left out by each arc, so their best price for it is what the rows leave of its
  /// cost.
  void price_ways_out(At where, std::span<const double> rewards);
  /// Cost less earnings of the best choices at the centres. `rewards` are by part.
  double loss_at_centres(std::span<const double> rewards);
  /// Chooses at the trial prices, which then learn from the flows. Notes how much of each part was bought.
  void choose_and_learn(std::span<const double> rewards, const Pace& pace, std::span<float> bought);
  /// How many blocks the last call found awake.
  long awake_blocks() const { return awake_blocks_; }

 private:
  // Arcs that are decided together, by level: the links of an edge, the ways to serve a customer, or one arc.
  struct Bundle {
    int first = 0;  // Of `offers_`.
    int last = 0;
    double trench = 0;
    std::array<int, 2> routes{-1, -1};  // By direction: the part that is its arc in the skeleton.
  };
  static constexpr std::uint8_t kInRing = 2;  // As a direction: both, as a part of a ring.
  struct Offer {
    int arc = 0;
    std::uint8_t level = 0;
    std::uint8_t direction = 0;
    float expected = 0;   // How many customers would share it if it were built.
    float customers = 0;  // How many have taken it of late.
  };
  // An arc that leaves a customer out, and where their price for it is kept.
  struct WayOut {
    int bundle;
    int block;
    int lane;
  };
  class Desk;

  void form_bundles(const Skeleton& skeleton);
  void find_ways_out();
  double decide_all(At where, std::span<const double> rewards, const Pace& pace, std::span<float> bought);

  const LimitedInstance& limited_;
  const LoadRanges& ranges_;
  const Families& families_;
  std::span<const double> tolls_;
  BlockPrices& prices_;
  DropPrices& drops_;
  std::vector<Bundle> bundles_;
  std::vector<Offer> offers_;
  std::vector<WayOut> ways_out_;
  std::vector<double> part_costs_;
  double least_scale_ = 0;
  long awake_blocks_ = 0;
};

}  // namespace tiernet::tree
