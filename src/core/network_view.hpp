#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "tiernet/network.hpp"

namespace tiernet {

/// The nodes and edges of a problem of any kind, for code that need not know which. The problem must outlive
/// it.
struct NetworkView {
  template <class Spec>
  explicit NetworkView(const Spec& spec)
      : node_count(static_cast<int>(spec.nodes.size())),
        edge_count(static_cast<int>(spec.edges.size())),
        id([&spec](int node) -> const std::string& { return spec.nodes.at(node).id; }),
        ends([&spec](int edge) { return std::pair(spec.edges.at(edge).from, spec.edges.at(edge).to); }) {}

  bool is_node(int node) const { return node >= 0 && node < node_count; }
  bool is_edge(int edge) const { return edge >= 0 && edge < edge_count; }

  /// The nodes that a walk passes, with both its ends. None if the edges do not follow on from `start`.
  std::optional<std::vector<int>> walk(int start, std::span<const int> edges) const;
  /// The nodes of a closed walk, each edge leaving the node of the same place. None if it is no closed walk.
  std::optional<std::vector<int>> closed_walk(std::span<const int> edges) const;
  /// The nodes of a ring in order, from links in any order. Of links that are no ring, as far as they lead.
  std::vector<int> nodes_round(std::span<const Link> links) const;
  /// The edges that join two of a cycle's nodes without being on it.
  std::vector<int> chords(std::span<const int> cycle_edges) const;

  int node_count;
  int edge_count;
  std::function<const std::string&(int node)> id;
  std::function<std::pair<int, int>(int edge)> ends;
};

}  // namespace tiernet
