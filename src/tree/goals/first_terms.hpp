#pragma once

#include "core/random.hpp"
#include "core/stop.hpp"
#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

/// Gives the instance a guess at the right terms: those at which a quick design for all customers, less the
/// branches that are not worth their cost, just keeps the budget and the least served load.
void set_first_terms(LimitedInstance& limited, Random random, const Stop& stop);

}  // namespace tiernet::tree
