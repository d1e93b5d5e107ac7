// All allowed cycles of a network as the paths of one decision diagram (after Knuth's Simpath; Kawahara,
// Inoue, Iwashita and Minato 2017).
//
// Nodes and links are decided in turn. What matters of the past is only the frontier, the nodes that still
// have links to decide: whether each is on the cycle, and which two are the ends of one path. Backbones are
// nearly planar, so their frontiers are narrow, and billions of cycles take some thousands of states. Pricing
// is then one pass over the states, and cycles can be listed in the order of their reduced cost.
#pragma once

#include <array>
#include <optional>

#include "protection/cycle_listing.hpp"

namespace tiernet::protection {

class CycleDiagram {
 public:
  /// None if the network is too wide for that, or on a stop.
  static std::optional<CycleDiagram> build(const Instance& instance, const Stop& stop);

  /// The `most` cycles of least reduced cost among those at or below `limit`.
  CycleListing list(const Prices& prices, double limit, std::size_t most) const;

 private:
  friend class DiagramBuilder;

  struct State {
    std::array<int, 2> next;  // Without and with the node or link; -1 where no cycle is left.
    int edge;  // -1 for a node, and for a link that an end keeps from being on the cycle or a chord.
  };

  // Each comes before those that follow from it. The last stands for a whole cycle.
  std::vector<State> states_;
  const UndirectedGraph* graph_ = nullptr;
};

}  // namespace tiernet::protection
