#pragma once

#include "protection/cycle_diagram.hpp"

namespace tiernet::protection {

/// Column generation, then branch and cut on the cycles that a better design could use. The record must hold
/// a design. `routed` is the instance with shortest routes. Without a diagram, cycles are priced as rings and
/// listed by depth-first search.
void search_cycles(const Instance& instance, const Instance& routed,
                   const std::optional<CycleDiagram>& diagram, Record& record, std::uint64_t seed,
                   const Stop& stop);

}  // namespace tiernet::protection
