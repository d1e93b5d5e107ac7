#pragma once

#include <string>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// Finds the customers whom no type could serve, even alone.
class SizeObstacles {
 public:
  /// The problem must outlive this.
  explicit SizeObstacles(const TreeProblem& problem);

  /// Why the customer cannot take this level, to which some route leads. Empty if no catalogue is plainly at
  /// fault.
  std::string cause(int node, int level) const;

 private:
  // The least that any route needs of one level's links.
  struct Need {
    double length = kNoLimit;
    bool has_link = true;

    bool operator<(const Need& other) const {
      return std::pair(length, has_link) < std::pair(other.length, other.has_link);
    }
  };

  std::vector<Need> needs_of(int level) const;

  const TreeProblem& problem_;
  std::vector<std::vector<Need>> needs_;  // By level with types, and then by level and node.
};

}  // namespace tiernet::tree
