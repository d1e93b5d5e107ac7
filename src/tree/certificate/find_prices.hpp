#pragma once

#include "core/stop.hpp"
#include "tiernet/tree.hpp"
#include "tree/certificate/certificate.hpp"

namespace tiernet::tree {

/// Runs the Lagrangian bound until it is within `gap` of the design's cost, stops rising or is stopped, and
/// writes its best prices down in ticks of that `scale`.
ArcPrices find_prices(const TreeProblem& problem, const TreeDesign& design, int scale, double gap,
                      const Stop& stop);

}  // namespace tiernet::tree
