// Validation of a protection problem: everything that the solver and the checker may take for granted.
#include <algorithm>

#include "core/validation.hpp"
#include "tiernet/protection.hpp"

namespace tiernet {

template <>
ProtectionProblem::Validated(ProtectionSpec spec) : spec_(std::move(spec)) {
  const NetworkView network(spec_);
  validation::each_node(network, [&](int index) { validation::position(node(index).x, node(index).y); });
  double traffic = validation::demands(spec_.demands, spec_.nodes.size());
  validation::each("demands", spec_.demands.size(),
                   [&](int index) { validation::whole_amount(spec_.demands[index].volume, "volume"); });
  double dearest_unit = 0;
  validation::each_edge(network, [&](int index) {
    const ProtectionEdge& item = spec_.edges[index];
    validation::amount(item.unit_cost, "unit_cost");
    validation::whole_amount(item.working, "working");
    if (item.from == item.to && item.working > 0)
      throw InputError("a self-loop cannot carry working traffic");
    traffic += item.working;
    dearest_unit = std::max(dearest_unit, item.unit_cost);
  });
  if (spec_.max_cycle_links.value_or(3) < 3) {
    throw InputError("max_cycle_links must be 3 or more, as a cycle has three nodes or more");
  }
  validation::total_cost(traffic * std::max(dearest_unit, 1.0) * node_count());
}

}  // namespace tiernet
