#include "hubs/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

namespace tiernet::hubs {
namespace {

// One entry for each pair of different nodes, with the amounts added up.
std::vector<Demand> merged_by_pair(std::vector<Demand> entries) {
  for (Demand& entry : entries) {
    if (entry.from > entry.to) std::swap(entry.from, entry.to);
  }
  // The largest amounts first: if they cancel, the small ones survive.
  const auto key = [](const Demand& entry) {
    return std::tuple(entry.from, entry.to, -std::abs(entry.volume));
  };
  if (!std::ranges::is_sorted(entries, {}, key)) std::ranges::stable_sort(entries, {}, key);
  std::vector<Demand> merged;
  merged.reserve(entries.size());
  for (const Demand& entry : entries) {
    if (entry.from == entry.to || entry.volume == 0) continue;
    if (!merged.empty() && merged.back().from == entry.from && merged.back().to == entry.to) {
      merged.back().volume += entry.volume;
    } else {
      merged.push_back(entry);
    }
  }
  return merged;
}

std::vector<std::vector<Partner>> at_both_ends(const std::vector<Demand>& entries, int node_count) {
  std::vector<std::vector<Partner>> partners(node_count);
  for (const Demand& entry : entries) {
    partners[entry.from].push_back({entry.to, entry.volume});
    partners[entry.to].push_back({entry.from, entry.volume});
  }
  return partners;
}

bool is_candidate(const Instance& instance, const HubsEdge& edge, Layer layer) {
  if (edge.from == edge.to || edge.cost[layer] == kNotAllowed) return false;
  return layer == kAccess || (instance.spec.backbone != Topology::none && instance.may_be_hub(edge.from) &&
                              instance.may_be_hub(edge.to));
}

LayerTables layer_tables(const Instance& instance, Layer layer) {
  const std::vector<HubsEdge>& edges = instance.spec.edges;
  const bool traffic = instance.has_traffic();
  LayerTables tables;
  tables.topology = layer == kBackbone ? instance.spec.backbone : instance.spec.access;
  if (tables.topology == Topology::mesh && !traffic) tables.topology = Topology::tree;
  tables.cost.assign(instance.node_count, kNotAllowed);
  tables.edge.assign(instance.node_count, -1);
  tables.next_edge.assign(edges.size(), -1);
  if (traffic) tables.unit.assign(instance.node_count, kNotAllowed);
  const auto unit = [&](int index) { return traffic ? edges[index].unit_cost[layer] : 0; };
  for (int index = 0; index < static_cast<int>(edges.size()); ++index) {
    const HubsEdge& edge = edges[index];
    if (!is_candidate(instance, edge, layer)) continue;
    // Keeps the list sorted by cost, with no edge that another beats on both counts.
    int* place = &tables.edge[edge.from][edge.to];
    bool beaten = false;
    for (; *place >= 0 && edges[*place].cost[layer] <= edge.cost[layer]; place = &tables.next_edge[*place])
      beaten = beaten || unit(*place) <= unit(index);
    if (beaten) continue;
    while (*place >= 0 && unit(*place) >= unit(index)) *place = tables.next_edge[*place];
    tables.next_edge[index] = *place;
    *place = index;
    const int cheapest = tables.edge[edge.to][edge.from] = tables.edge[edge.from][edge.to];
    tables.cost.set_both(edge.from, edge.to, edges[cheapest].cost[layer]);
    if (traffic)
      tables.unit.set_both(edge.from, edge.to, std::min(tables.unit[edge.from][edge.to], unit(index)));
  }
  return tables;
}

void tighten_limits(Instance& instance) {
  const HubsSpec& spec = instance.spec;
  const int nodes = instance.node_count;
  const auto within_nodes = [&](const CountRange& range) {
    return Range{std::min(range.min, nodes + 1), std::min(range.max.value_or(nodes), nodes)};
  };
  Range& count = instance.cluster_count = within_nodes(spec.clusters);
  Range& size = instance.cluster_size = within_nodes(spec.cluster_size);
  Range& own_hubs = instance.hubs_per_cluster = within_nodes(spec.hubs_per_cluster);
  Range& hubs = instance.hub_count = {0, 0};
  for (int node = 0; node < nodes; ++node) {
    hubs.min += instance.must_be_hub(node) ? 1 : 0;
    hubs.max += instance.may_be_hub(node) ? 1 : 0;
  }
  if (spec.backbone == Topology::ring) hubs.min = std::max(hubs.min, 3);
  size.min = std::max({size.min, own_hubs.min, spec.access == Topology::ring ? 3 : 1});
  own_hubs.max = std::min(own_hubs.max, size.max);
  count.min = std::max({count.min, (nodes - 1) / size.max + 1, (hubs.min + own_hubs.max - 1) / own_hubs.max});
  count.max = std::min({count.max, nodes / size.min, hubs.max / own_hubs.min});
  if (size.min > size.max || hubs.min > hubs.max) count.max = 0;
  if (count.min > count.max) return;
  size = {std::max(size.min, nodes - (count.max - 1) * size.max),
          std::min(size.max, nodes - (count.min - 1) * size.min)};
  own_hubs.max = std::min(own_hubs.max, size.max);
  hubs = {std::max(hubs.min, count.min * own_hubs.min), std::min(hubs.max, count.max * own_hubs.max)};
}

CostGrid grid_of_costs(const Instance& instance) {
  const HubsSpec& spec = instance.spec;
  CostGrid grid;
  for (const HubsNode& node : spec.nodes) grid.add(node.hub_cost);
  for (const Pair& pair : spec.pairs) grid.add(-pair.revenue);
  double least_volume = 1;
  for (const Demand& demand : instance.demands) least_volume = std::min(least_volume, demand.volume);
  for (const HubsEdge& edge : spec.edges) {
    for (const Layer layer : {kBackbone, kAccess}) {
      if (!is_candidate(instance, edge, layer)) continue;
      grid.add(edge.cost[layer]);
      if (instance.has_traffic()) grid.add(edge.unit_cost[layer] * least_volume);
    }
  }
  const auto is_fraction = [](const Demand& demand) { return demand.volume != std::floor(demand.volume); };
  if (instance.has_traffic() && std::ranges::any_of(spec.demands, is_fraction)) grid.dissolve();
  return grid;
}

}  // namespace

Instance::Instance(const HubsProblem& problem) : spec(problem.spec()), node_count(problem.node_count()) {
  if (node_count > kMostNodes) {
    throw InputError(fmt::format("there are {} nodes, but a hubs problem can be solved with {} at most",
                                 node_count, kMostNodes));
  }
  const auto charges = [](const HubsEdge& edge) { return edge.unit_cost[0] > 0 || edge.unit_cost[1] > 0; };
  if (std::ranges::any_of(spec.edges, charges)) demands = merged_by_pair(spec.demands);
  volumes = at_both_ends(demands, node_count);
  load.assign(node_count, 0);
  for (const Demand& demand : demands) {
    load[demand.from] += demand.volume;
    load[demand.to] += demand.volume;
  }
  std::vector<Demand> pairs;
  pairs.reserve(spec.pairs.size());
  for (const Pair& pair : spec.pairs) {
    pairs.push_back({pair.from, pair.to, pair.revenue});
    earnings += std::max(0.0, pair.revenue);
  }
  for (const HubsNode& node : spec.nodes) earnings += std::max(0.0, -node.hub_cost);
  pairs = merged_by_pair(std::move(pairs));
  revenues = at_both_ends(pairs, node_count);
  if (!pairs.empty()) revenue_table.assign(node_count, 0);
  for (const Demand& pair : pairs) revenue_table.set_both(pair.from, pair.to, pair.volume);
  for (const Layer layer : {kBackbone, kAccess}) layers[layer] = layer_tables(*this, layer);
  tighten_limits(*this);
  grid = grid_of_costs(*this);
}

}  // namespace tiernet::hubs
