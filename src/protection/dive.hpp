#pragma once

#include "protection/pricing.hpp"

namespace tiernet::protection {

/// Rounds the LP's cycles up a few at a time, and then its flows, pricing in between: new cycles fit what the
/// rounded ones leave unprotected. Rounding up never makes the LP infeasible.
void dive(Master& master, CyclePricer& pricer, const CyclePool& pool, Random& random, const Stop& stop);

}  // namespace tiernet::protection
