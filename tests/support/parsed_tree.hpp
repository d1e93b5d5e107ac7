#pragma once

#include "io/formats.hpp"

namespace tiernet {

inline TreeProblem parse_tree_problem(std::string text) {
  return std::get<TreeProblem>(parse_problem(std::move(text), {{"problem", "tree"}}));
}

}  // namespace tiernet
