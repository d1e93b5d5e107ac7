#include "core/network_view.hpp"

#include <algorithm>

namespace tiernet {

std::optional<std::vector<int>> NetworkView::walk(int start, std::span<const int> edges) const {
  std::vector<int> nodes = {start};
  for (const int edge : edges) {
    if (!is_edge(edge)) return std::nullopt;
    const auto [from, to] = ends(edge);
    if (from == to || (from != nodes.back() && to != nodes.back())) return std::nullopt;
    nodes.push_back(from == nodes.back() ? to : from);
  }
  return nodes;
}

std::optional<std::vector<int>> NetworkView::closed_walk(std::span<const int> edges) const {
  if (edges.empty() || !is_edge(edges[0])) return std::nullopt;
  for (const int start : {ends(edges[0]).first, ends(edges[0]).second}) {
    auto nodes = walk(start, edges);
    if (!nodes || nodes->back() != start) continue;
    nodes->pop_back();
    return nodes;
  }
  return std::nullopt;
}

std::vector<int> NetworkView::nodes_round(std::span<const Link> links) const {
  if (links.empty()) return {};
  std::vector<std::vector<int>> neighbours(node_count);
  for (const Link& link : links) {
    neighbours.at(link.from).push_back(link.to);
    neighbours.at(link.to).push_back(link.from);
  }
  std::vector<int> nodes;
  std::vector<bool> passed(node_count);
  for (int node = links[0].from; !passed[node];) {
    passed[node] = true;
    nodes.push_back(node);
    const auto next = std::ranges::find_if(neighbours[node], [&](int other) { return !passed[other]; });
    if (next != neighbours[node].end()) node = *next;
  }
  return nodes;
}

std::vector<int> NetworkView::chords(std::span<const int> cycle_edges) const {
  std::vector<bool> passed(node_count);
  for (const int edge : cycle_edges) passed[ends(edge).first] = passed[ends(edge).second] = true;
  std::vector<int> found;
  for (int edge = 0; edge < edge_count; ++edge) {
    const auto [from, to] = ends(edge);
    if (from != to && passed[from] && passed[to] && std::ranges::find(cycle_edges, edge) == cycle_edges.end())
      found.push_back(edge);
  }
  return found;
}

}  // namespace tiernet
