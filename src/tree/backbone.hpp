#pragma once

#include <span>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// A design's links and spare links of the highest level, as a graph in which all sources are one vertex.
/// Its parts are numbered like the design's links, and then on through the spare links.
class Backbone {
 public:
  static constexpr int kNoRing = -1;

  Backbone(const TreeProblem& problem, const TreeDesign& design, std::span<const int> sources);

  /// By part: its ring, which is a biconnected component with a cycle through a link. They are numbered from
  /// 0 in the order of their first links.
  std::vector<int> rings() const;

  /// By link: the load that a cut of its edge leaves with no way to a source. `leaving` has the load that
  /// leaves the highest level at each node.
  std::vector<double> cut_loads(std::span<const double> leaving) const;

 private:
  struct Part {
    int from = 0;
    int to = 0;
    int number = 0;
    bool oneway = false;
  };

  std::vector<int> blocks() const;

  int source_;
  int link_count_;
  int part_count_;
  std::vector<Part> parts_;  // Those of the highest level.
};

}  // namespace tiernet::tree
