#pragma once

#include "hubs/bounds/counting.hpp"
#include "hubs/bounds/routes.hpp"

namespace tiernet::hubs {

/// Offers the record every Lagrangian bound that applies.
void raise_lagrangian_bounds(const Instance& instance, const Counts& counts, const Routes& routes,
                             Record& record, Pace& pace);

}  // namespace tiernet::hubs
