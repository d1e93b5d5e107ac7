#pragma once

#include "steiner/dual/rows.hpp"
#include "tree/certificate/certificate.hpp"
#include "tree/layering.hpp"

namespace tiernet::tree {

/// Puts rows of the layered graph, with their mean duals, in the terms of a certificate.
Duals duals_of(const TreeProblem& problem, const Layering& layering, std::span<const steiner::Row> rows,
               double ticks_per_cost);

}  // namespace tiernet::tree
