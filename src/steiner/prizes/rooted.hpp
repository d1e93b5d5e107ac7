// The trees that hold given roots, as a Steiner arborescence problem. A node with a prize gets a terminal,
// which is entered for free from the node, or at the prize from the root.
#pragma once

#include <span>

#include "steiner/instance.hpp"
#include "steiner/prizes/prize_graph.hpp"

namespace tiernet::steiner {

/// By node: whether some optimum has it, together with all the others that are marked. A node is sure if its
/// prize pays for a path from a sure one, since a tree without it gets no dearer by that path.
std::vector<char> sure_nodes(const PrizeGraph& prizes, std::span<const int> roots,
                             const std::vector<char>& is_gone);

class RootedPrizes {
 public:
  /// The trees may not have the nodes that are gone, and pay their prizes. None of those is required.
  RootedPrizes(const PrizeGraph& prizes, std::vector<int> roots, const std::vector<char>& is_gone);

  const Instance& instance() const { return built_.instance; }
  /// What a tree costs more than its solution of the instance.
  Cost offset() const { return offset_; }
  PrizeTree tree(const Solution& solution) const;
  /// The point of the instance that is 1 on the edges that are marked, and on the terminals' arcs that go
  /// with it.
  std::vector<double> hint(const std::vector<char>& has_edge) const;

 private:
  std::vector<int> roots_;
  DerivedInstance built_;  // An arc that is no edge has no origin.
  Cost offset_ = 0;
};

}  // namespace tiernet::steiner
