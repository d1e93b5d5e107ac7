#pragma once

#include "core/random.hpp"
#include "core/stop.hpp"
#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

/// A guess at the right terms: those at which a quick design for all customers, less the branches that are
/// not worth their cost, just keeps the budget and the least served load.
Terms first_terms(const LimitedInstance& limited, Random random, const Stop& stop);

}  // namespace tiernet::tree
