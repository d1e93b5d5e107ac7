#pragma once

#include <numeric>
#include <vector>

namespace tiernet {

/// Disjoint sets with path halving.
class UnionFind {
 public:
  explicit UnionFind(int size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  int find(int item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }

  /// Moves the set of `item` into that of `into`, which keeps its representative. False if they were one.
  bool unite(int item, int into) {
    item = find(item);
    into = find(into);
    parent_[item] = into;
    return item != into;
  }

 private:
  std::vector<int> parent_;
};

}  // namespace tiernet
