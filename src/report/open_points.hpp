#pragma once

#include <string>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet {

inline std::string ring_name(int ring) {
  return "R" + std::to_string(ring + 1);
}

/// By spare link: whether a ring's open point lies on it. A stretch of spare links needs one only, so each of
/// these closes a cycle of its own.
std::vector<bool> open_points(const TreeProblem& problem, const TreeDesign& design);

}  // namespace tiernet
