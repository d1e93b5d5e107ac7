// One parser per format. Each takes decoded text, and throws InputError with the place and the cause.
#pragma once

#include <string>
#include <string_view>

#include "tiernet/tree.hpp"

namespace tiernet {

/// Tells the format from the content.
TreeProblem parse_tree_problem(std::string text);

TreeSpec parse_tree_json(std::string text);
/// SteinLib's STP, of which PACE's format is a part.
TreeSpec parse_stp(std::string_view text);
/// Steiner and facility location files.
TreeSpec parse_or_library(std::string_view text);

/// A one-level problem with nodes "1" to `node_count`, as the Steiner formats number them.
TreeSpec numbered_steiner_nodes(int node_count);

}  // namespace tiernet
