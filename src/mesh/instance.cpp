#include "mesh/instance.hpp"

#include <algorithm>

namespace tiernet::mesh {
namespace {

std::vector<int> groups_of(const MeshSpec& spec) {
  std::vector<int> group;
  group.reserve(spec.nodes.size());
  for (const MeshNode& node : spec.nodes)
    group.push_back(node.group.value_or(static_cast<int>(group.size())));
  return group;
}

std::vector<Edge> useful_edges(const MeshSpec& spec, const std::vector<int>& group) {
  std::vector<Edge> edges;
  for (int index = 0; index < std::ssize(spec.edges); ++index) {
    const MeshEdge& given = spec.edges[index];
    if (group[given.from] == group[given.to] || given.capacity == 0) continue;
    Edge& edge =
        edges.emplace_back(Edge{given.from, given.to, given.cost, given.unit_cost, given.capacity, index});
    if (group[edge.from] > group[edge.to]) std::swap(edge.from, edge.to);
  }
  std::ranges::stable_sort(edges, {},
                           [&](const Edge& edge) { return std::pair(group[edge.from], group[edge.to]); });
  return edges;
}

}  // namespace

Instance::Instance(const MeshSpec& spec)
    : has_groups(!spec.groups.empty()),
      splittable(spec.splittable),
      group(groups_of(spec)),
      members(Lists::by_key(group, static_cast<int>(has_groups ? spec.groups.size() : spec.nodes.size()))),
      commodities(bundle_demands(group_count(), spec.demands)),
      edges(useful_edges(spec, group)),
      graph(static_cast<int>(spec.nodes.size()), edges) {
  for (const MeshNode& node : spec.nodes) hub_cost.push_back(node.hub_cost);
  for (const Commodity& commodity : commodities) {
    total_volume += commodity.volume;
    for (const Commodity::Delivery& delivery : commodity.deliveries)
      traffic.push_back({commodity.source, delivery});
  }
  for (int index = 0; index < edge_count(); ++index) {
    Edge& edge = edges[index];
    has_capacities = has_capacities || edge.capacity < total_volume;
    edge.capacity = std::min(edge.capacity, total_volume);
    if (index == 0 || group[edge.from] != group[edges[index - 1].from] ||
        group[edge.to] != group[edges[index - 1].to]) {
      bundle_start.push_back(index);
    }
  }
  bundle_start.push_back(edge_count());
}

int Instance::edge_between(int a, int b) const {
  int best = -1;
  for (const int edge : graph.incident(a)) {
    if (graph.other(edge, a) == b && (best < 0 || edges[edge].cost < edges[best].cost)) best = edge;
  }
  return best;
}

MeshDesign Instance::design(const std::vector<int>& hubs, const std::vector<std::vector<Path>>& paths) const {
  MeshDesign design;
  if (has_groups) design.hubs = hubs;
  std::vector<char> built(edges.size(), 0);
  for (int index = 0; index < traffic_count(); ++index) {
    for (Path path : paths[index]) {
      for (int& edge : path.edges) {
        if (built[edge] == 0)
          design.links.push_back({edges[edge].original, edges[edge].from, edges[edge].to});
        built[edge] = 1;
        edge = edges[edge].original;
      }
      design.routes.push_back(traffic[index].delivery.route(std::move(path.edges), path.volume));
    }
  }
  std::ranges::sort(design.links, {}, &Link::edge);
  std::ranges::stable_sort(design.routes, {}, &Route::demand);
  return design;
}

}  // namespace tiernet::mesh
