#pragma once

#include "tree/certificate/certificate.hpp"
#include "tree/certificate/priced_graph.hpp"

namespace tiernet::verifying {

/// What the prices prove, less an allowance for rounding. Throws Malformed.
double bound_from_prices(const TreeProblem& problem, const ArcPrices& prices, int scale);

}  // namespace tiernet::verifying
