#include "protection/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/display.hpp"
#include "graph/marks.hpp"

namespace tiernet::protection {
namespace {

constexpr std::size_t kMostEdges = 5000;       // Each keeps a cycle, which may pass all the others.
constexpr std::size_t kMostFlows = 2'000'000;  // Each takes about 600 bytes in the LP.
constexpr double kMostLoad = 2e10;  // Beyond it, the LP's absolute tolerances cannot tell single units apart.

void refuse_if_too_large(const ProtectionSpec& spec, const std::vector<Commodity>& commodities) {
  const std::size_t sources = commodities.size();
  double load = 0;
  for (const ProtectionEdge& edge : spec.edges) load = std::max(load, edge.working);
  for (const Commodity& commodity : commodities) load += commodity.volume;
  if (load > kMostLoad) {
    throw InputError(fmt::format(
        "a link may have to carry {:g} units, above the limit of {:g}; use a larger unit", load, kMostLoad));
  }
  if (spec.edges.size() > kMostEdges) {
    throw InputError(fmt::format("there are {} edges, but a protection problem can be solved with {} at most",
                                 spec.edges.size(), kMostEdges));
  }
  if (spec.routing == Routing::joint && sources * spec.edges.size() > kMostFlows) {
    throw InputError(
        fmt::format("demands from {} nodes over {} edges make {} flows, but joint routing can be "
                    "solved with {} at most; set routing to \"shortest\"",
                    sources, spec.edges.size(), sources * spec.edges.size(), kMostFlows));
  }
}

// A cycle of three nodes or more through the edge, with the fewest links; empty if there is none.
std::vector<int> fewest_links_cycle(const UndirectedGraph& graph, int edge, Marks& seen,
                                    std::vector<int>& edge_in) {
  const auto [from, to] = graph.ends(edge);
  if (from == to) return {};
  seen.clear();
  seen.add(from);
  std::vector<int> queue{from};
  for (std::size_t next = 0; next < queue.size() && !seen.has(to); ++next) {
    for (const int onward : graph.incident(queue[next])) {
      const int node = graph.other(onward, queue[next]);
      if ((next == 0 && node == to) || !seen.add(node)) continue;
      edge_in[node] = onward;
      queue.push_back(node);
    }
  }
  if (!seen.has(to)) return {};
  std::vector<int> cycle{edge};
  for (int node = to; node != from; node = graph.other(cycle.back(), node)) cycle.push_back(edge_in[node]);
  return cycle;
}

std::string describe_unusable(const ProtectionSpec& spec, const Instance& instance, int index) {
  const ProtectionEdge& edge = spec.edges[index];
  Marks seen(instance.graph.node_count());
  std::vector<int> edge_in(instance.graph.node_count());
  const std::size_t links = fewest_links_cycle(instance.graph, index, seen, edge_in).size();
  const std::string name =
      fmt::format("link {}from {} to {} (edge {})", edge.id.empty() ? "" : in_quotes(edge.id) + " ",
                  in_quotes(spec.nodes[edge.from].id), in_quotes(spec.nodes[edge.to].id), index);
  if (links == 0) return name + " is a bridge: it lies on no cycle of three nodes or more";
  return fmt::format("{} lies on no cycle shorter than {} links, and max_cycle_links is {}", name, links,
                     instance.max_links);
}

}  // namespace

Instance::Instance(const ProtectionSpec& spec)
    : graph(static_cast<int>(spec.nodes.size()), spec.edges),
      commodities(bundle_demands(graph.node_count(), spec.demands)),
      protects_chords(spec.scheme == Scheme::p_cycle),
      max_links(spec.max_cycle_links.value_or(graph.node_count())) {
  refuse_if_too_large(spec, commodities);
  Marks seen(graph.node_count());
  std::vector<int> edge_in(graph.node_count());
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    auto& cycle = shortest_cycle.emplace_back(fewest_links_cycle(graph, edge, seen, edge_in));
    if (std::ssize(cycle) > max_links) cycle.clear();
    cost.push_back(cycle.empty() ? kNotAllowed : spec.edges[edge].unit_cost);
    working.push_back(spec.edges[edge].working);
  }
}

Instance Instance::with_shortest_routes() const {
  Instance routed = *this;
  if (commodities.empty()) return routed;
  routed.fixed_routes = shortest_routes(graph, commodities, cost);
  routed.working = loads(routed.fixed_routes);
  routed.commodities.clear();
  return routed;
}

std::vector<double> Instance::loads(const std::vector<Route>& routes) const {
  std::vector<double> load = working;
  for (const Route& route : routes) {
    for (const int edge : route.edges) load[edge] += route.volume;
  }
  return load;
}

double Instance::most_load() const {
  double most = working.empty() ? 0 : std::ranges::max(working);
  for (const Commodity& commodity : commodities) most += commodity.volume;
  return most;
}

std::vector<std::string> obstacles(const ProtectionSpec& spec, const Instance& instance) {
  std::vector<std::string> reasons;
  std::vector<double> full_cost;
  for (int edge = 0; edge < instance.graph.edge_count(); ++edge) {
    full_cost.push_back(spec.edges[edge].unit_cost);
    if (instance.usable(edge) || instance.working[edge] == 0) continue;
    reasons.push_back(fmt::format("{}; its {} working units cannot be protected",
                                  describe_unusable(spec, instance, edge),
                                  display_amount(instance.working[edge])));
  }
  std::vector<char> named(spec.edges.size(), 0);
  PathTree usable(instance.graph);
  PathTree any(instance.graph);
  for (const Commodity& commodity : instance.commodities) {
    usable.grow(commodity.source, instance.cost);
    any.grow(commodity.source, full_cost);
    for (const Commodity::Delivery& delivery : commodity.deliveries) {
      const double allowed =
          spec.routing == Routing::shortest ? any.distance(delivery.sink) * (1 + 1e-12) : kNoLimit;
      if (std::isfinite(usable.distance(delivery.sink)) && usable.distance(delivery.sink) <= allowed)
        continue;
      const Demand& demand = spec.demands[delivery.demand];
      const std::string name = fmt::format("the demand from {} to {}", in_quotes(spec.nodes[demand.from].id),
                                           in_quotes(spec.nodes[demand.to].id));
      if (!std::isfinite(any.distance(delivery.sink))) reasons.push_back(name + " has no path");
      for (const int edge : any.path_to(delivery.sink)) {
        if (instance.usable(edge) || std::exchange(named[edge], 1) != 0) continue;
        reasons.push_back(
            fmt::format("{}; {} would cross it", describe_unusable(spec, instance, edge), name));
      }
    }
  }
  return reasons;
}

double node_bound(const Instance& instance) {
  const UndirectedGraph& graph = instance.graph;
  std::vector<double> weight = instance.cost;
  std::vector<double> costs;
  for (int node = 0; node < graph.node_count(); ++node) {
    costs.clear();
    for (const int edge : graph.incident(node)) {
      if (instance.usable(edge)) costs.push_back(instance.cost[edge]);
    }
    if (costs.empty()) continue;
    std::partial_sort(costs.begin(), costs.begin() + 2, costs.end());
    const double protected_units = instance.protects_chords ? 2.0 * static_cast<double>(costs.size()) - 2 : 2;
    for (const int edge : graph.incident(node)) weight[edge] += (costs[0] + costs[1]) / 2 / protected_units;
  }
  double bound = routing_cost(graph, instance.commodities, weight);
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    if (instance.working[edge] > 0) bound += instance.working[edge] * weight[edge];
  }
  return bound * (1 - 1e-10);
}

CyclePool::CyclePool(const Instance& instance) : instance_(&instance) {
  for (const std::vector<int>& cycle : instance.shortest_cycle) {
    if (!cycle.empty()) add(cycle);
  }
}

bool CyclePool::add(std::vector<int> edges) {
  std::vector<int> sorted = edges;
  std::sort(sorted.begin(), sorted.end());
  if (!known_.insert(std::move(sorted)).second) return false;
  cycles_.emplace_back(*instance_, std::move(edges));
  return true;
}

Candidate::Candidate(const Instance& instance, std::vector<int> links) : edges(std::move(links)) {
  const UndirectedGraph& graph = instance.graph;
  std::vector<int> nodes;
  for (const int edge : edges) {
    cost += instance.cost[edge];
    nodes.insert(nodes.end(), {graph.ends(edge).from, graph.ends(edge).to});
  }
  std::sort(nodes.begin(), nodes.end());
  for (std::size_t place = 0; instance.protects_chords && place < nodes.size(); place += 2) {
    for (const int edge : graph.incident(nodes[place])) {
      const int other = graph.other(edge, nodes[place]);
      if (other > nodes[place] && std::ranges::binary_search(nodes, other) &&
          std::ranges::find(edges, edge) == edges.end()) {
        chords.push_back(edge);
      }
    }
  }
}

}  // namespace tiernet::protection
