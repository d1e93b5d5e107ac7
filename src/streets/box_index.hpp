#pragma once

#include <vector>

#include "streets/geometry.hpp"

namespace tiernet::geo {

/// Finds which of many boxes meet a given one. It is a balanced binary tree of boxes, built once.
class BoxIndex {
 public:
  BoxIndex() = default;
  explicit BoxIndex(const std::vector<Box>& boxes);

  /// Indices into the constructor's boxes, in rising order.
  std::vector<int> meeting(const Box& box) const;

  /// Whether `found(index)` holds for a box that `meets`, which must also accept every box around one that it
  /// accepts.
  template <class Meets, class Found>
  bool any_of(const Meets& meets, const Found& found) const {
    for (std::size_t at = 0; at < nodes_.size();) {
      const Node& node = nodes_[at];
      const bool met = meets(node.box);
      if (met && node.item >= 0 && found(node.item)) return true;
      at = met ? at + 1 : node.end;
    }
    return false;
  }

 private:
  struct Node {
    Box box;
    int item = -1;  ///< A leaf's.
    int end = 0;    ///< Nodes are in depth-first order, and this one follows the subtree.
  };
  using Items = std::vector<Node>::iterator;

  void add_subtree(Items first, Items last);

  std::vector<Node> nodes_;
};

}  // namespace tiernet::geo
