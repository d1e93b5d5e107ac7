// Validation of a hubs problem: everything that the solver and the checker may take for granted.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/validation.hpp"
#include "tiernet/hubs.hpp"

namespace tiernet {

namespace {

// A cluster always has a node and a hub, so a minimum of 0 says the same as one of 1.
void validate_range(CountRange& range, std::string_view field) {
  validation::amount(range.min, fmt::format("{}.min", field));
  range.min = std::max(range.min, 1);
  if (range.max && *range.max < range.min) {
    throw InputError(fmt::format("{}.max is {}, below the minimum of {}", field, *range.max, range.min));
  }
}

}  // namespace

template <>
HubsProblem::Validated(HubsSpec spec) : spec_(std::move(spec)) {
  const NetworkView network(spec_);
  if (spec_.nodes.empty()) throw InputError("nodes is empty, but there must be one at least");
  if (spec_.access == Topology::none) throw InputError("access cannot be \"none\": only backbone can");
  if (spec_.backbone == Topology::none && !spec_.demands.empty()) {
    throw InputError("demands need a backbone to cross, but backbone is \"none\"");
  }
  validate_range(spec_.clusters, "clusters");
  validate_range(spec_.cluster_size, "cluster_size");
  validate_range(spec_.hubs_per_cluster, "hubs_per_cluster");
  double total = validation::pairs(spec_.pairs, spec_.nodes.size());
  validation::each_node(network, [&](int index) {
    const HubsNode& item = spec_.nodes[index];
    validation::position(item.x, item.y);
    validation::finite(item.hub_cost, "hub_cost");
    total += std::abs(item.hub_cost);
  });
  double dearest_unit = 0;
  validation::each_edge(network, [&](int index) {
    const HubsEdge& item = spec_.edges[index];
    for (const Layer layer : {kBackbone, kAccess}) {
      validation::amount(item.unit_cost[layer], "unit_cost");
      if (item.cost[layer] == kNotAllowed) continue;
      validation::amount(item.cost[layer], "cost");
      total += item.cost[layer];
      dearest_unit = std::max(dearest_unit, item.unit_cost[layer]);
    }
  });
  const double volume = validation::demands(spec_.demands, spec_.nodes.size());
  validation::total_cost(total + volume * dearest_unit * node_count());
}

}  // namespace tiernet
