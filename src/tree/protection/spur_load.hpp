// How the prices bound a protected design. Send each customer's supply to where it leaves the highest level
// so that it takes an edge whole only if the edge is reliable, or if a cut there would lose the customer.
// Everywhere else a half is enough, by Menger's theorem. Each edge of that level is then
//
//   a *spur*, which carries customers whole in one direction, up to max_cut_load together, or
//   part of a *ring*, which carries half of anybody in either direction, or all if it is reliable.
#pragma once

#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

/// The most load on a spur. Behind a one-way edge, a spare link can save some customers of a cut link and not
/// the others. So those who could be behind one that lies on a cycle come on top of max_cut_load.
double most_spur_load(const LimitedInstance& limited);

}  // namespace tiernet::tree
