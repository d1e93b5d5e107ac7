#pragma once

#include <vector>

#include "tiernet/mesh.hpp"

namespace tiernet {

/// The node at which each demand's routes start: its own, or its group's hub. -1 if the design has no such
/// hub.
inline std::vector<int> route_starts(const MeshSpec& spec, const MeshDesign& design) {
  std::vector<int> hub_of(spec.groups.size(), -1), starts;
  for (const int hub : design.hubs) {
    if (const auto group = spec.nodes.at(hub).group) hub_of[*group] = hub;
  }
  starts.reserve(spec.demands.size());
  for (const Demand& demand : spec.demands)
    starts.push_back(hub_of.empty() ? demand.from : hub_of[demand.from]);
  return starts;
}

}  // namespace tiernet
