// A design's trenches hold a Steiner tree, and its links a solution of the layered graph, so the two optima
// add up to a bound. Each edge may move the cost of its cheapest level from the second to the first, which
// makes the two agree on their routes, but is counted once where two levels share the edge. Prizes are split
// likewise.
#pragma once

#include "tree/limits/facility_prices.hpp"

namespace tiernet::tree {

struct RelaxedInstance {
  steiner::Instance instance;
  Lists origins;
  Cost constant = 0;
};

/// One node per node of the problem. An arc's origin is its edge, or `~node` if it leaves that customer out.
RelaxedInstance trench_relaxation(const LimitedInstance& limited, bool moves_link_cost);

/// The layered graph at the given prices, with a terminal for each cover. An arc's origin is its arc there,
/// if any.
RelaxedInstance layered_relaxation(const LimitedInstance& limited, bool moves_link_cost,
                                   const FacilityPrices& prices);

/// Where supply may enter.
const std::vector<int>& sources_of(const TreeProblem& problem);

}  // namespace tiernet::tree
