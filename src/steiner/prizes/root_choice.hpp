// Without a root, the nodes with prizes are tried as the root in turn, the largest prize first. Once a root
// has been tried, no other tree need have it, nor any node that would make it worth adding. Those nodes are
// gone.
#pragma once

#include <optional>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "steiner/prizes/prize_graph.hpp"

namespace tiernet::steiner {

class RootChoice {
 public:
  /// The graph must outlive this, and have no required node.
  explicit RootChoice(const PrizeGraph& prizes);

  /// None once every prize is gone.
  std::optional<int> next_root();
  const std::vector<char>& is_gone() const { return is_gone_; }

  /// Removes the root, and nodes such that a tree with one of them is no cheaper than one with the root.
  /// Until now, no such tree has had a node that is gone.
  void remove_around(int root);

  /// Raises the bound by a dual ascent, and removes the nodes that no tree cheaper than `ceiling` has.
  void prune(Cost ceiling, Random& random, const Stop& stop);

  /// Holds for all trees that have no node that is gone, the empty one too.
  Cost bound() const { return std::max(bound_, lost_); }

 private:
  void remove(int node);

  const PrizeGraph& prizes_;
  std::vector<int> candidates_;  // The next one last.
  std::vector<char> is_gone_;
  Cost lost_ = 0;  // The prizes of the nodes that are gone.
  Cost bound_ = 0;
};

}  // namespace tiernet::steiner
