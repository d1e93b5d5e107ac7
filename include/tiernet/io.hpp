// Problems and designs, from files and to JSON. See docs/formats.md.
#pragma once

#include <filesystem>
#include <string>

#include "tiernet/tree.hpp"

namespace tiernet {

/// Reads JSON, SteinLib STP, PACE or OR-Library files, plain or gzipped, told apart by their content.
/// Throws InputError, naming the file, the place and the cause.
TreeProblem read_tree_problem(const std::filesystem::path& path);

/// Reads a design for `problem`, without judging it: that is for `check`. Throws InputError.
TreeDesign read_tree_design(const std::filesystem::path& path, const TreeProblem& problem);

std::string to_json(const TreeProblem& problem);
std::string to_json(const TreeProblem& problem, const TreeDesign& design);

}  // namespace tiernet
