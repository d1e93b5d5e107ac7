#include "mesh/diagnosis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/display.hpp"
#include "graph/tight_cuts.hpp"
#include "graph/union_find.hpp"

namespace tiernet::mesh {

std::vector<std::string> plain_obstacles(const MeshSpec& spec, const Instance& instance, const Stop& stop) {
  constexpr std::size_t kMostNamed = 20;
  const auto name = [&](int group) {
    return in_quotes(instance.has_groups ? spec.groups[group] : spec.nodes[group].id);
  };
  std::vector<std::string> reasons;
  UnionFind linked(instance.group_count());
  for (const Edge& edge : instance.edges) linked.unite(instance.group[edge.from], instance.group[edge.to]);
  for (const Traffic& traffic : instance.traffic) {
    if (linked.find(traffic.source) == linked.find(traffic.delivery.sink) || reasons.size() == kMostNamed)
      continue;
    const Demand& demand = spec.demands[traffic.delivery.demand];
    reasons.push_back(
        fmt::format("the demand from {} to {} has no path", name(demand.from), name(demand.to)));
  }
  if (!reasons.empty() || !instance.has_capacities || instance.has_groups) return reasons;

  std::vector<double> capacity;
  capacity.reserve(instance.edges.size());
  for (const Edge& edge : instance.edges) capacity.push_back(edge.capacity);
  Random random(0);
  for_each_tight_cut(
      instance.graph, instance.commodities, capacity, 0, random, stop,
      [&](std::span<const int> edges, double traffic) {
        double total = 0;
        for (const int edge : edges) total += capacity[edge];
        if (!reasons.empty() || total >= traffic - 1e-6 * instance.total_volume) return;
        std::vector<std::string> links;
        for (const int edge : edges.first(std::min(edges.size(), kMostNamed))) {
          links.push_back(name(instance.edges[edge].from) + " to " + name(instance.edges[edge].to));
        }
        reasons.push_back(fmt::format("a volume of {} must cross {} with a capacity of {} in all: {}{}",
                                      display_amount(traffic), counted(edges.size(), "link"),
                                      display_amount(total), fmt::join(links, ", "),
                                      edges.size() > kMostNamed ? " and others" : ""));
      });
  return reasons;
}

std::string general_obstacle(const Instance& instance) {
  if (!instance.has_capacities)
    return "no choice of one hub in each group has the links to connect every demand";
  return fmt::format("the links' capacities cannot carry all demands{}{}",
                     instance.splittable ? "" : " on one path each",
                     instance.has_groups ? ", whichever hubs are chosen" : "");
}

}  // namespace tiernet::mesh
