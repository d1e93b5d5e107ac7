#pragma once

#include "tiernet/hubs.hpp"

namespace tiernet::testing {

/// The optimum, or kNotAllowed, from all partitions, hubs and sets of edges. It uses no code of the product.
/// For about 7 nodes and 14 edges.
double brute_force_optimum(const HubsSpec& spec);

}  // namespace tiernet::testing
