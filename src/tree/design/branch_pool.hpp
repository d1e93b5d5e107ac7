// Where the root has many branches, as in a wind farm, each can be built whatever the others do. The pool
// keeps the good ones that the search passes through, and picks the cheapest set of them that fits together:
// a set partitioning problem (Rochat and Taillard 1995). That finds tight packings which no sequence of moves
// leads to.
#pragma once

#include <unordered_map>
#include <vector>

#include "core/stop.hpp"
#include "tree/design/draft.hpp"

namespace tiernet::tree {

class BranchPool {
 public:
  /// Whether branches are independent and small enough: one level, no trunk path and no goals.
  static bool suits(const LimitedInstance& limited);

  explicit BranchPool(const LimitedInstance& limited);

  /// Keeps those branches of the root that break no limit. Returns the states that it looked at.
  long harvest(const Draft& draft);
  /// The arcs of a design that costs less than `cost`, if about `work` finds one. Adds what it did to
  /// `work_done`.
  std::vector<int> combine(double cost, long work, long& work_done, const Stop& stop);

 private:
  struct Entry {
    double cost = 0;
    std::vector<int> arcs;
  };
  class Partition;

  const LimitedInstance& limited_;
  std::vector<std::uint64_t> keys_;  // By state. A set of states is known by the sum of its keys.
  std::unordered_map<std::uint64_t, int> places_;
  std::vector<Entry> entries_;
  std::vector<int> states_;
};

}  // namespace tiernet::tree
