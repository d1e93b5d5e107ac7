#pragma once

#include <string>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// A prize-collecting problem whose tree may lie anywhere.
inline bool is_rootless(const TreeProblem& problem) {
  return problem.spec().roots.empty() && !problem.spec().trunk_path;
}

/// Throws InputError for such a problem.
inline void require_roots(const TreeProblem& problem, const std::string& wanted) {
  if (is_rootless(problem))
    throw InputError(Note{"usage", wanted + " needs roots, and this problem has none"});
}

}  // namespace tiernet::tree
