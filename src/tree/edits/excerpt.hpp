#pragma once

#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// A problem without the edges that no level may use, and without the junctions that then have none.
class Excerpt {
 public:
  explicit Excerpt(const TreeProblem& whole);

  const TreeProblem& problem() const { return problem_; }
  /// The design's indices must be in range. Parts that the excerpt lacks are dropped.
  TreeDesign from_whole(const TreeDesign& design) const;
  TreeDesign to_whole(const TreeDesign& design) const;

 private:
  struct Numbering {
    std::vector<int> nodes, edges;  // -1 for what is dropped.
  };

  TreeProblem cut_out(const TreeProblem& whole);
  static TreeDesign renumbered(const TreeDesign& design, const Numbering& numbers);

  Numbering inward_, outward_;
  TreeProblem problem_;
};

}  // namespace tiernet::tree
