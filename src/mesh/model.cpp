// Validation of a mesh problem: everything that the solver and the checker may take for granted.
#include <algorithm>

#include "core/validation.hpp"
#include "tiernet/mesh.hpp"

namespace tiernet {

template <>
MeshProblem::Validated(MeshSpec spec) : spec_(std::move(spec)) {
  const NetworkView network(spec_);
  const bool grouped = !spec_.groups.empty();
  double total = 0;
  std::vector<int> members(spec_.groups.size());
  validation::each_node(network, [&](int index) {
    const MeshNode& item = spec_.nodes[index];
    validation::position(item.x, item.y);
    validation::amount(item.hub_cost, "hub_cost");
    total += item.hub_cost;
    if (item.group) {
      validation::index(*item.group, members.size(), "group", "group");
      ++members[*item.group];
    } else if (grouped) {
      throw InputError("it has no group, but other nodes have: give every node one, or none");
    } else if (item.hub_cost != 0) {
      throw InputError("it has a hub_cost but no group, so it cannot be a hub");
    }
  });
  validation::groups(spec_.groups, members);
  double dearest_unit = 0;
  validation::each_edge(network, [&](int index) {
    const MeshEdge& item = spec_.edges[index];
    validation::amount(item.cost, "cost");
    validation::amount(item.unit_cost, "unit_cost");
    validation::ceiling(item.capacity, "capacity");
    total += item.cost;
    dearest_unit = std::max(dearest_unit, item.unit_cost);
  });
  const double volume = grouped ? validation::demands(spec_.demands, spec_.groups.size(), "group")
                                : validation::demands(spec_.demands, spec_.nodes.size());
  validation::total_cost(total + volume * dearest_unit * node_count());
}

}  // namespace tiernet
