#pragma once

#include <span>

#include "core/record.hpp"
#include "protection/instance.hpp"

namespace tiernet::protection {

using Record = tiernet::Record<ProtectionProblem, ProtectionDesign>;

/// Makes a design from routes and from copies of the pool's first cycles, which may be fractional or too few.
/// Copies are rounded down, what is left unprotected is covered greedily, and needless copies are dropped.
void complete_design(const Instance& instance, const CyclePool& pool, std::span<const double> copies,
                     std::vector<Route> routes, Record& record);

}  // namespace tiernet::protection
