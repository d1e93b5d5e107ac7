// Validation of a ring problem: everything that the solver and the checker may take for granted.
#include <cmath>

#include "core/validation.hpp"
#include "tiernet/ring.hpp"

namespace tiernet {

template <>
RingProblem::Validated(RingSpec spec) : spec_(std::move(spec)) {
  const NetworkView network(spec_);
  double total = validation::pairs(spec_.pairs, spec_.nodes.size());
  std::vector<int> members(spec_.groups.size());
  validation::each_node(network, [&](int index) {
    const RingNode& item = spec_.nodes[index];
    validation::position(item.x, item.y);
    validation::finite(item.revenue, "revenue");
    total += std::abs(item.revenue);
    if (!item.group) return;
    validation::index(*item.group, members.size(), "group", "group");
    ++members[*item.group];
  });
  validation::groups(spec_.groups, members);
  validation::each_edge(network, [&](int index) {
    const RingEdge& item = spec_.edges[index];
    validation::finite(item.cost, "cost");
    validation::finite(item.length.value_or(0), "length");
    total += std::abs(item.cost);
  });
  validation::amount(spec_.min_nodes, "min_nodes");
  validation::amount(spec_.max_nodes.value_or(0), "max_nodes");
  if (!(spec_.max_length > -kNoLimit)) validation::finite(spec_.max_length, "max_length");
  validation::finite(spec_.min_revenue.value_or(0), "min_revenue");
  validation::total_cost(total);
}

}  // namespace tiernet
