#pragma once

#include "streets/area_set.hpp"
#include "streets/customers.hpp"

namespace tiernet::geo {

/// Whether two outlines overlap or share a wall.
bool touch(const Area& first, const Area& second);

/// Groups the customers that have a place. `parts[i]` are the buildings of customer i, the main one first.
std::vector<Premises> group_into_premises(const std::vector<Customer>& customers,
                                          const std::vector<std::vector<int>>& parts,
                                          const AreaSet& buildings);

}  // namespace tiernet::geo
