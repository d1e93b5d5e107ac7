#include "io/sites.hpp"

#include <utility>

namespace tiernet {

RingSpec pose_ring(const Sites& sites) {
  RingSpec spec;
  spec.name = sites.name;
  spec.nodes = nodes_at<RingNode>(sites.places);
  const auto count = static_cast<int>(spec.nodes.size());
  spec.edges.reserve(spec.nodes.size() * (count - 1) / 2);
  for (int from = 0; from < count; ++from) {
    spec.nodes[from].required = true;
    for (int to = from + 1; to < count; ++to)
      spec.edges.push_back({from, to, sites.distance(from, to), {}, {}});
  }
  return spec;
}

RingSpec pose_ring(const TsplibFile& file) {
  RingSpec spec = pose_ring(file.sites);
  if (file.sets.empty() && !file.cost_limit) return spec;
  for (RingNode& node : spec.nodes) node.required = false;
  for (const std::vector<int>& set : file.sets) {
    for (const int node : set) spec.nodes[node].group = static_cast<int>(spec.groups.size());
    spec.groups.push_back(std::to_string(spec.groups.size() + 1));
  }
  if (!file.cost_limit) return spec;
  spec.max_length = *file.cost_limit;
  for (RingEdge& edge : spec.edges) edge.length = std::exchange(edge.cost, 0);
  for (std::size_t node = 0; node < spec.nodes.size(); ++node) spec.nodes[node].revenue = file.scores[node];
  for (const int depot : file.depots) spec.nodes[depot].required = true;
  return spec;
}

HubsSpec pose_hubs(const Sites& sites, ReadChoices& choices) {
  HubsSpec spec;
  spec.name = sites.name;
  spec.backbone = Topology::ring;
  spec.access = Topology::star;
  spec.nodes = nodes_at<HubsNode>(sites.places);
  const auto count = static_cast<int>(spec.nodes.size());
  const double hub_cost = choices.amount("hub-cost").value_or(0);
  const std::array build = {choices.amount("backbone-cost").value_or(1),
                            choices.amount("access-cost").value_or(1)};
  std::array<double, 2> carry{};
  if (const double traffic = choices.amount("traffic").value_or(0); traffic > 0) {
    spec.demands = uniform_demands(count, traffic);
    carry = {choices.amount("backbone-unit-cost").value_or(1),
             choices.amount("access-unit-cost").value_or(1)};
  }
  spec.edges.reserve(spec.nodes.size() * (count - 1) / 2);
  for (int from = 0; from < count; ++from) {
    spec.nodes[from].hub_cost = sites.hub_costs.empty() ? hub_cost : sites.hub_costs[from].value_or(hub_cost);
    for (int to = from + 1; to < count; ++to) {
      const double length = sites.distance(from, to);
      spec.edges.push_back(
          {from, to, {build[0] * length, build[1] * length}, {carry[0] * length, carry[1] * length}, {}});
    }
  }
  return spec;
}

}  // namespace tiernet
