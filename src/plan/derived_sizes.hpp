// From rules in an engineer's units to the fields that size a tree problem.
#pragma once

#include "plan/rules.hpp"

namespace tiernet::geo {

/// Adds the parallel runs to the catalogues, and fills in `sizes`, `price_shares` and the prices that stand
/// in for flat ones. Throws InputError for rules that contradict each other.
void derive_sizes(Rules& rules);

/// The most that a customer of this level can draw: what one link or facility of each level down to it holds.
double most_load(const Rules& rules, int level);

/// How far the level's best link could carry this load alone, within the limit on its drop.
double reach_within_drop(const Rules& rules, int level, double load);

}  // namespace tiernet::geo
