#pragma once

#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::geo {

/// For each level and node, the least length of that level's links that can supply it, with every level above
/// within its reach; infinite where none can. Every node must list its own facility costs.
std::vector<std::vector<double>> least_supply_lengths(const TreeSpec& spec);

}  // namespace tiernet::geo
