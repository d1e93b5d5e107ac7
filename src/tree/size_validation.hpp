#pragma once

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// Throws InputError for a bad catalogue or limit. The spec must be valid. Returns the most that types could
/// add to the cost of a design.
double validate_sizes(const TreeSpec& spec, const TreeSizes& sizes);

}  // namespace tiernet::tree
