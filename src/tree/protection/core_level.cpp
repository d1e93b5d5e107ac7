#include "tree/protection/core_level.hpp"

#include <algorithm>

#include "core/limits.hpp"

namespace tiernet::tree {
namespace {

template <class Item>
void put_first(std::vector<Item>& by_level, Item item) {
  if (!by_level.empty()) by_level.insert(by_level.begin(), std::move(item));
}

}  // namespace

bool has_room_for_core_level(const TreeProblem& problem) {
  const std::size_t levels = problem.spec().levels.size() + 1;
  return levels <= kMostLevels &&
         (problem.spec().nodes.size() + problem.spec().edges.size()) * levels <= kMostLayeredItems;
}

TreeProblem with_core_level(const TreeProblem& problem) {
  TreeSpec spec = problem.spec();
  spec.roots = sources_of(problem);
  spec.trunk_path.reset();
  spec.strict_tree = false;
  spec.levels.emplace_back();
  for (std::size_t level = 0; level < spec.levels.size(); ++level) spec.levels[level] = std::to_string(level);
  put_first(spec.facility_cost, 0.0);
  put_first(spec.facility_capacity, kNoLimit);
  put_first(spec.reach, kNoLimit);
  for (TreeNode& node : spec.nodes) {
    put_first(node.facility_cost, 0.0);
    if (node.level) ++*node.level;
  }
  const Lists leaving = edges_leaving(problem);
  const double unit_cost = Catalogue::of_links(problem, 0).cheapest(0).cost;
  for (TreeEdge& edge : spec.edges) {
    // With one-way edges, a link could be needed both in the core and in a spur, and would pay twice.
    if (edge.cost[0] != kNotAllowed && !leaving[edge.to].empty()) edge.oneway = false;
    put_first(edge.cost, edge.cost[0] + edge.length * unit_cost);
  }
  TreeSizes sizes = problem.sizes();
  put_first(sizes.link_types, {});
  put_first(sizes.facility_types, {});
  put_first(sizes.simultaneity, {});
  put_first(sizes.max_drop, kNoLimit);
  put_first(sizes.drop_exponent, 1.0);
  return {std::move(spec), std::move(sizes), problem.goals()};
}

TreeDesign with_core_level(const TreeDesign& design) {
  TreeDesign lowered;
  for (TreeLink link : design.links) {
    if (link.level > 0) ++link.level;
    lowered.links.push_back(link);
  }
  for (const auto& [node, level] : design.facilities) {
    if (level == 1) lowered.facilities.push_back({node, 1});
    lowered.facilities.push_back({node, level + 1});
  }
  for (TreeCustomer customer : design.customers) {
    if (customer.level > 0) ++*customer.level;
    lowered.customers.push_back(customer);
  }
  return lowered;
}

}  // namespace tiernet::tree
