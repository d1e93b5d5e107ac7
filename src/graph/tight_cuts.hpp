#pragma once

#include <functional>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "graph/commodities.hpp"

namespace tiernet {

/// Looks for cuts that have little capacity to spare for the traffic that must cross them. It grows a set
/// from each node, always by the neighbour that leaves the least to spare, give or take `noise`, and calls
/// `visit(edges, traffic)` for the cut around each set on the way.
void for_each_tight_cut(const UndirectedGraph& graph, const std::vector<Commodity>& commodities,
                        std::span<const double> capacity, double noise, Random& random, const Stop& stop,
                        const std::function<void(std::span<const int>, double)>& visit);

}  // namespace tiernet
