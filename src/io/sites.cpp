#include "io/sites.hpp"

#include <algorithm>
#include <utility>

#include "io/plain_tree.hpp"

namespace tiernet {
namespace {

// A route may visit one place and return, or stay at the depot, but a ring has three nodes. So where no ring
// of three does as well, the depot gets two twins to make up the number.
void allow_short_routes(const TsplibFile& file, RingSpec& spec) {
  if (file.depots.size() != 1) return;
  const int depot = file.depots[0], count = static_cast<int>(spec.nodes.size());
  const auto& distance = file.sites.distance;
  double short_route = 0, triangle = -kNoLimit;
  for (int first = 0; first < count; ++first) {
    if (first == depot) continue;
    if (2 * distance(depot, first) <= spec.max_length)
      short_route = std::max(short_route, file.scores[first]);
    for (int second = 0; second < first; ++second) {
      const double score = file.scores[first] + file.scores[second];
      if (second != depot && score > triangle &&
          distance(depot, first) + distance(first, second) + distance(second, depot) <= spec.max_length)
        triangle = score;
    }
  }
  if (triangle >= short_route) return;
  for (const int twin : {count, count + 1}) {
    RingNode node;
    node.id = spec.nodes[depot].id + (twin == count ? "#2" : "#3");
    node.x = spec.nodes[depot].x;
    node.y = spec.nodes[depot].y;
    spec.nodes.push_back(std::move(node));
    for (int other = 0; other < twin; ++other)
      spec.edges.push_back(
          {other,
           twin,
           0,
           other == depot || other == count ? 0 : distance(std::min(other, depot), std::max(other, depot)),
           {}});
  }
}

}  // namespace

TreeSpec pose_tree(const Sites& sites, ReadChoices& choices) {
  TreeSpec spec = pose_tree_nodes(sites.places, sites.attributes, choices);
  spec.name = sites.name;
  const auto count = static_cast<int>(spec.nodes.size());
  spec.edges.reserve(spec.nodes.size() * (count - 1) / 2);
  for (int from = 0; from < count; ++from) {
    for (int to = from + 1; to < count; ++to) {
      TreeEdge& edge = spec.edges.emplace_back();
      edge.from = from;
      edge.to = to;
      edge.length = sites.distance(from, to);
      edge.cost = {edge.length};
    }
  }
  return spec;
}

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
  allow_short_routes(file, spec);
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
