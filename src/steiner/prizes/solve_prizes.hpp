#pragma once

#include <cstdint>
#include <functional>

#include "core/stop.hpp"
#include "steiner/prizes/prize_graph.hpp"

namespace tiernet::steiner {

struct PrizeSettings {
  bool exact = true;  ///< As in `Settings`.
  std::uint64_t seed = 0;
  std::vector<char> hint{};  ///< By edge: those that guide the first solution. May be empty.
  std::function<void(const PrizeTree&)> on_tree;  ///< Each is cheaper than the last.
  std::function<void(Cost)> on_bound;             ///< kInfiniteCost if there is no tree.
};

/// All roots count as one node of the tree. With none, the tree may lie anywhere, and no node may be
/// required.
void solve_prizes(const PrizeGraph& prizes, const std::vector<int>& roots, const PrizeSettings& settings,
                  const Stop& stop);

}  // namespace tiernet::steiner
