// What capacities and reach force, as prices. If each customer pays a price for passing a step between
// levels, and each facility is credited with the most that the customers in its reach and within its capacity
// could pay, then no design becomes dearer. A relaxation that ignores the limits but uses these costs so
// counts the facilities that the load needs in dense areas, and those that the reach needs in sparse ones.
#pragma once

#include <vector>

#include "core/stop.hpp"
#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

struct FacilityPrices {
  /// By arc: what to add to its cost. Positive on the arcs that serve customers, negative on facilities.
  std::vector<Cost> change;
  /// Sets of facilities, as arcs, of which every design has one. They are spread thinly over the customers.
  Lists covers;
};

FacilityPrices price_facilities(const LimitedInstance& limited, const Stop& stop);

}  // namespace tiernet::tree
