#pragma once

#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// A design as the solvers build it: where each node gets each level from.
class Supply {
 public:
  // Any other supplier is the index of an edge.
  static constexpr int kNone = -1;
  static constexpr int kFacility = -2;
  static constexpr int kSource = -3;

  /// Only the roots are supplied.
  explicit Supply(const TreeProblem& problem);

  int& of(int node, int level) { return supplier_[static_cast<std::size_t>(node) * levels_ + level]; }
  int of(int node, int level) const { return supplier_[static_cast<std::size_t>(node) * levels_ + level]; }
  /// The number of levels if the node has none.
  int highest_level(int node) const;
  /// The node at the other end of the link that supplies this one.
  int upstream(int node, int level) const;

  /// Gives each customer the highest level at its node, if that will do.
  std::vector<TreeCustomer> highest_levels() const;
  /// The links and facilities that these customers, or the trunk path, need.
  TreeDesign design(std::vector<TreeCustomer> customers) const;

 private:
  const TreeProblem* problem_;
  int levels_;
  std::vector<int> supplier_;
};

}  // namespace tiernet::tree
