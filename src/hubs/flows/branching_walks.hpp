// Trees, widened to those in which a node may come again: the q-arborescences of Uchoa and others (2008).
//
// The cheapest repeats are of a node's nearest neighbours, so the programme forbids those: each of them is
// the node's child once at most, and not if it is its parent. A state is a node, the set of its near
// neighbours that may still be its children, and the number of nodes below it.
#pragma once

#include "hubs/flows/cluster_finder.hpp"

namespace tiernet::hubs {

class BranchingWalks final : public ClusterFinder {
 public:
  static constexpr int kNear = 3;

  /// An arc, and where its head's subtrees are listed when it is entered by that arc.
  struct Descent {
    int node = -1;
    int list = 0;
    std::int32_t cost = kDear;
  };
  struct Descents {
    std::array<Descent, kNear> near;
    std::vector<Descent> far;
  };

  /// `cost` says which neighbours are near.
  BranchingWalks(const Table& cost, Range sizes, double usual_cost);

 private:
  void note_arcs() override;
  long fill(std::span<const int> hubs) override;
  std::int32_t trace(int hub, int lane, std::vector<FoundCluster::Link>& links) const override;
  void trace_below(int node, int allowed, int size, int lane, std::vector<FoundCluster::Link>& links) const;
  int near_rank(int node, int other) const;

  std::vector<std::array<int, kNear>> near_;  // -1 where a node has too few.
  std::vector<Descents> descents_;
  std::vector<Lanes> below_;  // By node, allowed set and size: the cheapest that can hang below the node.
  // By node, near rank or far, and size: the cheapest branch through one child.
  std::vector<Lanes> branches_;
  std::vector<Lanes> subtrees_;  // Of one size, with their tops. By node, and its parent's near rank or far.
};

}  // namespace tiernet::hubs
