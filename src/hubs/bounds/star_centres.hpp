// The allocation bound for star over star, for each centre of the backbone apart. About a known centre each
// hub pays for its own link, and the bound is that of a location problem, which is nearly tight.
//
// Any prices give a bound for every centre. So ascents go to the centre whose bound is least, and each one
// raises the bounds of the centres about it too.
#pragma once

#include "hubs/bounds/allocation.hpp"

namespace tiernet::hubs {

bool suits_centre_bounds(const Instance& instance);

/// Offers its bounds to the record. It starts from the prices of raise_allocation_bound.
void raise_centre_bounds(const Instance& instance, const Counts& counts, const Routes& routes,
                         const std::vector<double>& prices, Record& record, Pace& pace);

}  // namespace tiernet::hubs
