// The way of designs into an edited problem, and back.
#include <algorithm>
#include <set>

#include "tree/edits/edited_problem.hpp"

namespace tiernet::tree {
namespace {

PartSize size_at(const std::vector<PartSize>& sizes, std::size_t index) {
  return index < sizes.size() ? sizes[index] : PartSize();
}

}  // namespace

int EditedProblem::end_at(int edge, int node) const {
  const TreeEdge& item = problem().edge(edge);
  return original_node(item.from) == node ? item.from : item.to;
}

TreeDesign EditedProblem::to_edited(const TreeDesign& design) const {
  const auto allows = [&](const TreeLink& link) {
    const TreeEdge& edge = problem().edge(link.edge);
    return edge.cost[link.level] != kNotAllowed && (!edge.oneway || edge.to == link.to);
  };
  // The link itself, and then those through its gates.
  const auto stretched = [&](const TreeLink& link) {
    const int from = end_at(link.edge, link.from), to = end_at(link.edge, link.to);
    std::vector<TreeLink> parts = {{link.edge, from, to, link.level}};
    if (gates_.contains(from))
      parts.push_back({gates_.at(from).edges[link.level], link.from, from, link.level});
    if (gates_.contains(to)) parts.push_back({gates_.at(to).edges[link.level], to, link.to, link.level});
    return parts;
  };

  TreeDesign edited;
  std::set<std::pair<int, int>> supplied;
  for (const int root : original_.spec().roots) supplied.emplace(root, 0);
  for (std::size_t i = 0; i < design.links.size(); ++i) {
    const std::vector<TreeLink> parts = stretched(design.links[i]);
    if (!std::ranges::all_of(parts, allows)) continue;
    supplied.emplace(design.links[i].to, design.links[i].level);
    edited.links.insert(edited.links.end(), parts.begin(), parts.end());
    edited.link_sizes.push_back(size_at(design.link_sizes, i));
    edited.link_sizes.resize(edited.links.size());
  }
  for (const SpareLink& spare : design.spare_links) {
    if (problem().edge(spare.edge).cost[0] == kNotAllowed) continue;
    for (const TreeLink& part : stretched({spare.edge, spare.from, spare.to, 0}))
      edited.spare_links.push_back({part.edge, part.from, part.to, spare.type});
  }
  for (std::size_t i = 0; i < design.facilities.size(); ++i) {
    const auto [node, level] = design.facilities[i];
    if (problem().facility_cost(node, level - 1) == kNotAllowed) continue;
    supplied.emplace(node, level);
    edited.facilities.push_back({node, level});
    edited.facility_sizes.push_back(size_at(design.facility_sizes, i));
  }
  for (const TreeLink& link : stand_in_links_) {
    if (supplied.contains({link.from, link.level})) edited.links.push_back(link);
  }
  edited.link_sizes.resize(edited.links.size());
  for (const TreeCustomer& customer : design.customers) {
    if (problem().node(customer.node).level) edited.customers.push_back(customer);
  }
  return edited;
}

TreeDesign EditedProblem::to_original(const TreeDesign& design) const {
  // Gates with a level: those whose free edge is built, and those through which supply goes on to their node.
  std::set<std::pair<int, int>> joined, passed;
  for (const TreeLink& link : design.links) {
    if (link.edge < original_.edge_count()) continue;
    joined.emplace(std::max(link.from, link.to), link.level);
    passed.emplace(link.from, link.level);
  }
  for (const SpareLink& spare : design.spare_links) {
    if (spare.edge >= original_.edge_count()) joined.emplace(std::max(spare.from, spare.to), 0);
  }
  const auto is_open = [&](const auto& gates, int node, int level) {
    return !gates_.contains(node) || gates.contains({node, level});
  };

  TreeDesign mapped;
  const auto add_spare = [&](const SpareLink& spare) {
    if (is_open(joined, spare.from, 0) && is_open(joined, spare.to, 0))
      mapped.spare_links.push_back(
          {spare.edge, original_node(spare.from), original_node(spare.to), spare.type});
  };
  for (std::size_t i = 0; i < design.links.size(); ++i) {
    const TreeLink& link = design.links[i];
    if (link.edge >= original_.edge_count()) continue;
    if (is_open(passed, link.to, link.level)) {
      mapped.links.push_back({link.edge, original_node(link.from), original_node(link.to), link.level});
      mapped.link_sizes.push_back(size_at(design.link_sizes, i));
    } else if (link.level == 0) {
      // A ring that is open at the gate is open on the real edge.
      add_spare({link.edge, link.from, link.to, size_at(design.link_sizes, i).type});
    }
  }
  for (const SpareLink& spare : design.spare_links) {
    if (spare.edge < original_.edge_count()) add_spare(spare);
  }
  mapped.facilities = design.facilities;
  mapped.facility_sizes = design.facility_sizes;
  mapped.facility_sizes.resize(mapped.facilities.size());
  for (const TreeCustomer& customer : design.customers) {
    if (customer.node < original_.node_count()) mapped.customers.push_back(customer);
  }
  const auto append = [](auto& list, const auto& more) { list.insert(list.end(), more.begin(), more.end()); };
  append(mapped.links, far_parts_.links);
  append(mapped.link_sizes, far_parts_.link_sizes);
  append(mapped.facilities, far_parts_.facilities);
  append(mapped.facility_sizes, far_parts_.facility_sizes);
  append(mapped.customers, far_parts_.customers);
  append(mapped.customers, settled_customers_);
  std::ranges::sort(mapped.customers, {}, &TreeCustomer::node);
  return mapped;
}

}  // namespace tiernet::tree
