#pragma once

#include <algorithm>
#include <vector>

#include "core/stop.hpp"
#include "graph/undirected.hpp"
#include "tiernet/network.hpp"

namespace tiernet {

/// Demands that share an end, so that one flow or one shortest-path tree serves them all.
struct Commodity {
  struct Delivery {
    int demand;
    int sink;
    double volume;
    bool reversed;  ///< The source is the demand's `to`.

    Route route(std::vector<int> edges_from_source, double amount) const {
      if (reversed) std::reverse(edges_from_source.begin(), edges_from_source.end());
      return {demand, amount, std::move(edges_from_source)};
    }
  };

  int source;
  double volume = 0;
  std::vector<Delivery> deliveries = {};
};

/// Few commodities that hold every demand that needs a route.
std::vector<Commodity> bundle_demands(int node_count, std::span<const Demand> demands);

/// Calls `visit(delivery, tree)` with the shortest paths from each delivery's source. False if it is
/// stopped first.
template <class Visit>
bool for_each_delivery(const UndirectedGraph& graph, const std::vector<Commodity>& commodities,
                       std::span<const double> weights, const Visit& visit, const Stop& stop = {}) {
  PathTree tree(graph);
  for (const Commodity& commodity : commodities) {
    // On a small graph, asking would take as long as a search.
    if (graph.node_count() > 500 && stop.requested()) return false;
    tree.grow(commodity.source, weights,
              commodity.deliveries.size() == 1 ? commodity.deliveries[0].sink : -1);
    for (const Commodity::Delivery& delivery : commodity.deliveries) visit(delivery, tree);
  }
  return true;
}

/// Each demand on one shortest path. All must have one.
std::vector<Route> shortest_routes(const UndirectedGraph& graph, const std::vector<Commodity>& commodities,
                                   std::span<const double> weights);

/// The sum of volume times distance. Infinite if it is stopped first.
double routing_cost(const UndirectedGraph& graph, const std::vector<Commodity>& commodities,
                    std::span<const double> weights, const Stop& stop = {});

}  // namespace tiernet
