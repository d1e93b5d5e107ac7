#include "tree/cost_scale.hpp"

namespace tiernet::tree {

CostScale::CostScale(const TreeProblem& problem, double cap) : cap_(cap) {
  double total = 0;
  const auto add = [&](double cost) {
    if (cost == kNotAllowed) return;
    total += std::min(cost, cap);
    grid_.add(cost);
  };
  for (int node = 0; node < problem.node_count(); ++node) {
    add(problem.node(node).prize.value_or(0));
    for (int step = 0; step + 1 < problem.level_count(); ++step) add(problem.facility_cost(node, step));
  }
  for (const TreeEdge& edge : problem.spec().edges) {
    for (const double cost : edge.cost) add(cost);
    add(edge.trench_cost);
  }
  for (int level = 0; level < problem.level_count(); ++level) {
    for (const LinkType& type : problem.link_types(level)) {
      if (type.load_cost > 0) grid_.dissolve();
      for (const TreeEdge& edge : problem.spec().edges) {
        if (edge.cost[level] != kNotAllowed) grid_.add(edge.length * type.cost);
      }
    }
    if (level == 0) continue;
    for (const FacilityType& type : problem.facility_types(level - 1)) grid_.add(type.cost);
  }
  // All costs together stay below 2^55, which leaves room for both directions, for shortcuts and for duals.
  if (total > 0) exponent_ = 54 - std::ilogb(total);
}

double CostScale::cost(Cost ticks) const {
  if (ticks >= kInfiniteCost) return kNotAllowed;
  const auto rounded = static_cast<double>(ticks);
  return std::ldexp(static_cast<Cost>(rounded) > ticks ? std::nextafter(rounded, 0.0) : rounded, -exponent_);
}

}  // namespace tiernet::tree
