// The multipliers of the Lagrangian bound, and how they learn.
//
// Each has a *centre*, which adds up the violations of its constraint, and a *trial* value, which is the
// centre plus a multiple of their recent mean. Trial values steer the search, as in the volume algorithm
// (Barahona and Anbil 2000). The centres swing far less, so the bound is taken there.
#pragma once

#include <vector>

#include "graph/lists.hpp"
#include "tree/limits/lanes.hpp"

namespace tiernet::tree {

enum class At : char { trial, centre };

struct Pace {
  float step = 0;    ///< Of a multiplier's own scale.
  float memory = 0;  ///< The share of the newest violation in the mean.
  float drift = 0;   ///< The share of a step by which the centre moves.
};

/// What the members of the families pay on the arcs, by block. Most blocks are all zero, and sleep.
struct BlockPrices {
  explicit BlockPrices(std::size_t blocks)
      : trial(blocks), centre(blocks), mean(blocks), flow(blocks), is_awake(blocks, 0) {}

  const std::vector<LaneBlock>& at(At where) const { return where == At::trial ? trial : centre; }

  std::vector<LaneBlock> trial;
  std::vector<LaneBlock> centre;
  std::vector<LaneBlock> mean;
  std::vector<LaneBlock> flow;  ///< The share of each member's load that took the arc, at the trial prices.
  std::vector<char> is_awake;
};

/// Constraints that ask for at least one, or at most one, of some *parts*: the arcs, then the skeleton's
/// arcs.
class PricedRows {
 public:
  struct Row {
    int sign = 1;  ///< 1 for at least one, -1 for at most one.
    /// The terminal that a cut surrounds, or the state that the parts enter. -1 for a group.
    int state = -1;
    double trial = 0;
    double centre = 0;
    double mean = 0;
    double scale = 0;
  };

  void add(std::span<const int> parts, int sign, int state, double multiplier);

  /// Sets how far each row steps, from what the parts cost.
  void scale_by(std::span<const double> part_costs);
  /// Sets what the rows pay each part. Returns what they add to the bound.
  double reward(At where, std::vector<double>& rewards) const;
  void learn(std::span<const float> bought, const Pace& pace);

  int size() const { return parts_.size(); }
  const Row& row(int index) const { return rows_[index]; }
  std::span<const int> parts(int index) const { return parts_[index]; }
  long entries() const { return static_cast<long>(parts_.item_count()); }

 private:
  std::vector<Row> rows_;
  Lists parts_;
};

}  // namespace tiernet::tree
