#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <utility>
#include <vector>

#include "graph/lists.hpp"

namespace tiernet {

/// The whole numbers from `first` up to, but without, `last`.
struct IndexRange {
  struct Iterator {
    int index;
    int operator*() const { return index; }
    void operator++() { ++index; }
    bool operator!=(const Iterator& other) const { return index != other.index; }
  };
  int first;
  int last;
  Iterator begin() const { return {first}; }
  Iterator end() const { return {last}; }
  int size() const { return last - first; }
};

/// A static directed graph. Arcs are numbered in the order of their heads, because cuts, ascents and
/// reconnections all search backwards: the arcs into a node are then one run of memory.
class Digraph {
 public:
  Digraph() = default;
  /// `heads` must be sorted.
  Digraph(int node_count, std::vector<int> tails, std::vector<int> heads)
      : tail_(std::move(tails)),
        head_(std::move(heads)),
        first_in_(node_count + 1, 0),
        out_(Lists::by_key(tail_, node_count)) {
    assert(std::is_sorted(head_.begin(), head_.end()));
    for (const int node : head_) ++first_in_[node + 1];
    for (int node = 0; node < node_count; ++node) first_in_[node + 1] += first_in_[node];
  }

  int node_count() const { return out_.size(); }
  int arc_count() const { return static_cast<int>(tail_.size()); }
  IndexRange nodes() const { return {0, node_count()}; }
  IndexRange arcs() const { return {0, arc_count()}; }
  int tail(int arc) const { return tail_[arc]; }
  int head(int arc) const { return head_[arc]; }
  IndexRange in(int node) const { return {first_in_[node], first_in_[node + 1]}; }
  /// In the order of their heads.
  std::span<const int> out(int node) const { return out_[node]; }

 private:
  std::vector<int> tail_;
  std::vector<int> head_;
  std::vector<int> first_in_;
  Lists out_;
};

}  // namespace tiernet
