#include "mesh/choices.hpp"

#include <algorithm>

#include "graph/union_find.hpp"

namespace tiernet::mesh {

Choices::Choices(const Instance& instance)
    : may_be_hub(instance.node_count(), 1),
      may_build(instance.edge_count(), 1),
      must_link(instance.bundle_count(), 0) {}

void Choices::make_hub(const Instance& instance, int node) {
  for (const int member : instance.members[instance.group[node]]) {
    if (member != node) may_be_hub[member] = 0;
  }
}

bool Choices::tidy(const Instance& instance) {
  std::vector<int> candidates(instance.group_count(), 0);
  for (int node = 0; node < instance.node_count(); ++node)
    candidates[instance.group[node]] += may_be_hub[node];
  if (std::ranges::count(candidates, 0) > 0) return false;
  UnionFind linked(instance.group_count());
  for (int bundle = 0; bundle < instance.bundle_count(); ++bundle) {
    bool has_edge = false;
    for (const int index : instance.bundle(bundle)) {
      const Edge& edge = instance.edges[index];
      if (may_be_hub[edge.from] == 0 || may_be_hub[edge.to] == 0) may_build[index] = 0;
      if (may_build[index] == 0) continue;
      // A free link between two hubs does no harm, and would otherwise double the ties.
      if (edge.cost == 0 && candidates[instance.group[edge.from]] == 1 &&
          candidates[instance.group[edge.to]] == 1)
        must_link[bundle] = 1;
      has_edge = true;
      linked.unite(instance.group[edge.from], instance.group[edge.to]);
    }
    if (must_link[bundle] != 0 && !has_edge) return false;
  }

  return std::ranges::all_of(instance.traffic, [&](const Traffic& traffic) {
    return linked.find(traffic.source) == linked.find(traffic.delivery.sink);
  });
}

std::optional<Layout> Choices::only_layout(const Instance& instance) const {
  if (std::ranges::count(may_be_hub, 1) > instance.group_count()) return std::nullopt;
  Layout layout{std::vector<int>(instance.group_count()), {}};
  for (int node = 0; node < instance.node_count(); ++node) {
    if (may_be_hub[node] != 0) layout.hubs[instance.group[node]] = node;
  }
  for (int bundle = 0; bundle < instance.bundle_count(); ++bundle) {
    int count = 0;
    for (const int edge : instance.bundle(bundle)) {
      if (may_build[edge] == 0) continue;
      if (++count > must_link[bundle]) return std::nullopt;
      layout.links.push_back(edge);
    }
  }
  return layout;
}

}  // namespace tiernet::mesh
