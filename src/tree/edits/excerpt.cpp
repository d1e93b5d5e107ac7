#include "tree/edits/excerpt.hpp"

#include <algorithm>

namespace tiernet::tree {

Excerpt::Excerpt(const TreeProblem& whole) : problem_(cut_out(whole)) {}

TreeProblem Excerpt::cut_out(const TreeProblem& whole) {
  TreeSpec spec = whole.spec();
  TreeGoals goals = whole.goals();
  goals.reliable.clear();
  std::vector<int*> mentions;  // Of nodes.
  for (int& root : spec.roots) mentions.push_back(&root);
  if (spec.trunk_path) {
    for (int& start : spec.trunk_path->from) mentions.push_back(&start);
    for (int& end : spec.trunk_path->to) mentions.push_back(&end);
  }
  spec.edges.clear();
  inward_.edges.assign(whole.edge_count(), -1);
  for (int edge = 0; edge < whole.edge_count(); ++edge) {
    if (std::ranges::min(whole.edge(edge).cost) == kNotAllowed) continue;
    inward_.edges[edge] = static_cast<int>(spec.edges.size());
    outward_.edges.push_back(edge);
    spec.edges.push_back(whole.edge(edge));
    goals.reliable.push_back(whole.is_reliable(edge));
  }
  for (TreeEdge& edge : spec.edges) mentions.insert(mentions.end(), {&edge.from, &edge.to});

  std::vector<bool> is_mentioned(whole.node_count());
  for (const int* node : mentions) is_mentioned[*node] = true;
  spec.nodes.clear();
  inward_.nodes.assign(whole.node_count(), -1);
  for (int node = 0; node < whole.node_count(); ++node) {
    if (!is_mentioned[node] && !whole.node(node).level) continue;
    inward_.nodes[node] = static_cast<int>(spec.nodes.size());
    outward_.nodes.push_back(node);
    spec.nodes.push_back(whole.node(node));
  }
  for (int* node : mentions) *node = inward_.nodes[*node];
  return {std::move(spec), whole.sizes(), std::move(goals)};
}

TreeDesign Excerpt::renumbered(const TreeDesign& design, const Numbering& numbers) {
  const std::vector<int>&nodes = numbers.nodes, &edges = numbers.edges;
  TreeDesign result;
  for (std::size_t i = 0; i < design.links.size(); ++i) {
    const auto [edge, from, to, level] = design.links[i];
    if (edges[edge] < 0) continue;
    result.links.push_back({edges[edge], nodes[from], nodes[to], level});
    if (!design.link_sizes.empty()) result.link_sizes.push_back(design.link_sizes[i]);
  }
  for (const auto& [edge, from, to, type] : design.spare_links) {
    if (edges[edge] >= 0) result.spare_links.push_back({edges[edge], nodes[from], nodes[to], type});
  }
  for (std::size_t i = 0; i < design.facilities.size(); ++i) {
    const auto [node, level] = design.facilities[i];
    if (nodes[node] < 0) continue;
    result.facilities.push_back({nodes[node], level});
    if (!design.facility_sizes.empty()) result.facility_sizes.push_back(design.facility_sizes[i]);
  }
  for (const auto& [node, level] : design.customers) {
    if (nodes[node] >= 0) result.customers.push_back({nodes[node], level});
  }
  return result;
}

TreeDesign Excerpt::from_whole(const TreeDesign& design) const {
  return renumbered(design, inward_);
}

TreeDesign Excerpt::to_whole(const TreeDesign& design) const {
  return renumbered(design, outward_);
}

}  // namespace tiernet::tree
