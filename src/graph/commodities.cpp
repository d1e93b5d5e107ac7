#include "graph/commodities.hpp"

namespace tiernet {

std::vector<Commodity> bundle_demands(int node_count, std::span<const Demand> demands) {
  const auto needs_route = [](const Demand& demand) { return demand.volume > 0 && demand.from != demand.to; };
  std::vector<int> count(node_count, 0);
  for (const Demand& demand : demands) {
    if (!needs_route(demand)) continue;
    ++count[demand.from];
    ++count[demand.to];
  }
  std::vector<Commodity> commodities;
  std::vector<int> commodity_at(node_count, -1);
  for (int index = 0; index < std::ssize(demands); ++index) {
    const auto [from, to, volume] = demands[index];
    if (!needs_route(demands[index])) continue;
    const bool reversed = std::pair(count[to], -to) > std::pair(count[from], -from);
    const int source = reversed ? to : from;
    if (commodity_at[source] < 0) {
      commodity_at[source] = static_cast<int>(commodities.size());
      commodities.push_back({source});
    }
    commodities[commodity_at[source]].volume += volume;
    commodities[commodity_at[source]].deliveries.push_back({index, from + to - source, volume, reversed});
  }
  return commodities;
}

std::vector<Route> shortest_routes(const UndirectedGraph& graph, const std::vector<Commodity>& commodities,
                                   std::span<const double> weights) {
  std::vector<Route> routes;
  for_each_delivery(graph, commodities, weights,
                    [&](const Commodity::Delivery& delivery, const PathTree& tree) {
                      routes.push_back(delivery.route(tree.path_to(delivery.sink), delivery.volume));
                    });
  std::ranges::stable_sort(routes, {}, &Route::demand);
  return routes;
}

double routing_cost(const UndirectedGraph& graph, const std::vector<Commodity>& commodities,
                    std::span<const double> weights, const Stop& stop) {
  double sum = 0;
  const auto add = [&](const Commodity::Delivery& delivery, const PathTree& tree) {
    sum += delivery.volume * tree.distance(delivery.sink);
  };
  return for_each_delivery(graph, commodities, weights, add, stop) ? sum : kNotAllowed;
}

}  // namespace tiernet
