#include "edit/start_design.hpp"

#include <algorithm>

namespace tiernet {
namespace {

std::optional<TreeLink> match(const TreeProblem& problem, TreeNames& names, const NamedLink& link,
                              const std::vector<bool>& taken = {}) {
  const auto from = names.node(link.from);
  const auto to = names.node(link.to);
  const auto level = names.level(link.level);
  if (!from || !to || !level || from == to) return std::nullopt;
  const auto fits = [&](int index) {
    if (index < 0 || index >= problem.edge_count() || (!taken.empty() && taken[index])) return false;
    const TreeEdge& edge = problem.edge(index);
    return edge.cost[*level] != kNotAllowed &&
           ((edge.from == from && edge.to == to) || (!edge.oneway && edge.from == to && edge.to == from));
  };
  int edge = link.edge.value_or(-1);
  if (!fits(edge)) edge = names.edge_between(*from, *to, *level, taken).value_or(-1);
  if (!fits(edge)) return std::nullopt;
  return TreeLink{edge, *from, *to, *level};
}

std::optional<TreeLink> match_spare(const TreeProblem& problem, TreeNames& names, NamedLink spare,
                                    const std::vector<bool>& taken) {
  spare.level = problem.spec().levels[0];
  if (const auto matched = match(problem, names, spare, taken)) return matched;
  std::swap(spare.from, spare.to);
  return match(problem, names, spare, taken);
}

// A type that has left the catalogue is chosen anew.
template <class Type>
PartSize same_type(const NamedSize& earlier, std::span<const Type> types) {
  const auto found = std::ranges::find(types, earlier.type, &Type::name);
  return found == types.end() ? PartSize() : PartSize{.type = found - types.begin()};
}

}  // namespace

StartDesign carry_over(const TreeProblem& problem, const NamedTreeDesign& earlier) {
  TreeNames names(problem);
  StartDesign start;
  for (const NamedLink& link : earlier.links) {
    if (const auto matched = match(problem, names, link)) {
      start.design.links.push_back(*matched);
      if (!problem.sizes().link_types.empty())
        start.design.link_sizes.push_back(same_type(link.size, problem.link_types(matched->level)));
    } else {
      start.lost_links.push_back({std::nullopt, link.from, link.to, link.level});
    }
  }
  const std::vector<bool> taken = edges_of_highest_links(problem, start.design);
  for (const NamedLink& spare : earlier.spare_links) {
    const auto matched = problem.is_protected() ? match_spare(problem, names, spare, taken) : std::nullopt;
    if (matched) {
      start.design.spare_links.push_back(
          {matched->edge, matched->from, matched->to, same_type(spare.size, problem.link_types(0)).type});
    } else {
      start.lost_spare_links.push_back({std::nullopt, spare.from, spare.to, problem.spec().levels[0]});
    }
  }
  for (const NamedStop& facility : earlier.facilities) {
    const auto node = names.node(facility.node);
    const int level = names.level(facility.level.value_or("")).value_or(0);
    if (node && level > 0 && problem.facility_cost(*node, level - 1) != kNotAllowed) {
      start.design.facilities.push_back({*node, level});
      if (!problem.sizes().facility_types.empty())
        start.design.facility_sizes.push_back(same_type(facility.size, problem.facility_types(level - 1)));
    } else {
      start.lost_facilities.push_back(facility);
    }
  }
  for (const NamedStop& customer : earlier.customers) {
    const auto node = names.node(customer.node);
    if (!node) continue;
    const TreeNode& now = problem.node(*node);
    const auto level = customer.level ? names.level(*customer.level) : std::nullopt;
    const bool fits = customer.level ? level && level <= now.level : now.prize.has_value();
    if (fits) start.design.customers.push_back({*node, level});
  }
  start.build_cost = earlier.build_cost;
  start.cost = earlier.claims.objective;
  if (!start.cost) {
    const CheckResult priced = check(problem, start.design);
    if (priced.violations.empty()) start.cost = priced.objective;
  }
  return start;
}

}  // namespace tiernet
