#include "tree/supply.hpp"

#include <utility>

namespace tiernet::tree {

Supply::Supply(const TreeProblem& problem)
    : problem_(&problem),
      levels_(problem.level_count()),
      supplier_(static_cast<std::size_t>(problem.node_count()) * levels_, kNone) {
  for (const int root : problem.spec().roots) of(root, 0) = kSource;
}

int Supply::highest_level(int node) const {
  int level = 0;
  while (level < levels_ && of(node, level) == kNone) ++level;
  return level;
}

int Supply::upstream(int node, int level) const {
  const TreeEdge& edge = problem_->edge(of(node, level));
  return edge.to == node ? edge.from : edge.to;
}

std::vector<TreeCustomer> Supply::highest_levels() const {
  std::vector<TreeCustomer> customers;
  for (int node = 0; node < problem_->node_count(); ++node) {
    const auto wanted = problem_->node(node).level;
    if (!wanted) continue;
    const int level = highest_level(node);
    customers.push_back({node, level <= *wanted ? std::optional(level) : std::nullopt});
  }
  return customers;
}

TreeDesign Supply::design(std::vector<TreeCustomer> customers) const {
  TreeDesign result;
  std::vector<char> needed(supplier_.size(), 0);
  const auto need = [&](int node, int level) {
    while (of(node, level) != kNone && of(node, level) != kSource &&
           std::exchange(needed[static_cast<std::size_t>(node) * levels_ + level], 1) == 0) {
      if (of(node, level) == kFacility) {
        --level;
      } else {
        node = upstream(node, level);
      }
    }
  };
  for (const TreeCustomer& customer : customers) {
    if (customer.level) need(customer.node, *customer.level);
  }
  if (const auto& trunk = problem_->spec().trunk_path) {
    for (const int end : trunk->to) need(end, 0);
  }
  for (int level = 0; level < levels_; ++level) {
    for (int node = 0; node < problem_->node_count(); ++node) {
      if (needed[static_cast<std::size_t>(node) * levels_ + level] == 0) continue;
      if (of(node, level) == kFacility) {
        result.facilities.push_back({node, level});
      } else {
        result.links.push_back({of(node, level), upstream(node, level), node, level});
      }
    }
  }
  result.customers = std::move(customers);
  return result;
}

}  // namespace tiernet::tree
