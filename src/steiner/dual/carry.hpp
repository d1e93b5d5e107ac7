#pragma once

#include <span>
#include <vector>

#include "steiner/dual/rows.hpp"

namespace tiernet::steiner {

/// Restates rows, with their duals, for the parts that rewrites made from `instance`. A row is left behind if
/// it has a fixed arc, spans parts, or speaks of the arcs into a node that has been bypassed.
///
/// The rest stay valid because a solution of the parts expands to arcs that reach every terminal from the
/// root, keep the groups, and enter each remaining node at most once. That is all that their proofs use.
std::vector<std::vector<Row>> carry_rows(const Instance& instance, std::span<const Row> rows,
                                         std::span<const int> fixed, std::span<const Reduction> parts);

/// For each new arc, the least that `x` gives to one of its origins.
std::vector<double> carry_point(const Lists& origins, std::span<const double> x);

}  // namespace tiernet::steiner
