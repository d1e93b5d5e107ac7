// Problems of one level with prizes and two-way edges, with a root or without, as `steiner/prizes` takes
// them.
#pragma once

#include "tree/solve_unlimited.hpp"

namespace tiernet::tree {

/// Of a problem with no limits, sizes or trenches.
bool is_prize_collecting(const TreeProblem& problem);

void solve_prize_collecting(const TreeProblem& problem, const CostScale& scale, std::uint64_t seed,
                            const TreeDesign* start, const Findings& findings, const Stop& stop);

}  // namespace tiernet::tree
