// The exact method for every problem: branch and bound on the hubs, then on each node's cluster, then on
// links.
//
// Each cluster is named by its leader, its hub of least index. For a set of leaders, the cost is at least
//     constant + sum of a(i, k) + sum of q(i, k, j, l)
// over the nodes i, j with their leaders k, l, where q holds the pair's traffic on shortest paths, its
// revenue and its link in a full cluster. That is a quadratic semi-assignment problem, bounded as by Gilmore
// (1962) and Lawler (1963). Each assignment that it cannot rule out is completed exactly.
#pragma once

#include "hubs/bounds/routes.hpp"

namespace tiernet::hubs {

/// Settles the record, unless it is stopped first, its tables would be too large, or earnings cancel eight
/// digits of fractional link costs.
void enumerate_designs(const Instance& instance, const Routes& routes, Record& record, Pace& pace);

}  // namespace tiernet::hubs
