#pragma once

#include <span>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "tree/bounds/load_ranges.hpp"
#include "tree/bounds/prices.hpp"
#include "tree/limits/skeleton.hpp"

namespace tiernet::tree {

/// The rows of the Lagrangian bound. Their first multipliers prove what the skeleton alone must cost: they
/// come from the cut model's LP, whose search `guide`, a solution of the skeleton, directs.
PricedRows first_rows(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
                      std::span<const int> guide, Random& random, const Stop& stop);

}  // namespace tiernet::tree
