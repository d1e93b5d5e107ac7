// Where supply enters a tree problem, how much is drawn, and where it can go from each node.
#pragma once

#include <vector>

#include "graph/lists.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// The nodes at which supply may enter.
inline const std::vector<int>& sources_of(const TreeProblem& problem) {
  return problem.spec().trunk_path ? problem.spec().trunk_path->from : problem.spec().roots;
}

/// The plain sum of the customers' loads.
inline double load_of_customers(const TreeSpec& spec) {
  double load = 0;
  for (const TreeNode& node : spec.nodes) load += node.level ? node.load : 0;
  return load;
}

/// By node: the edges along which a link may leave it.
inline Lists edges_leaving(const TreeProblem& problem) {
  return Lists::gather(problem.node_count(), [&](const auto& put) {
    for (int edge = 0; edge < problem.edge_count(); ++edge) {
      put(problem.edge(edge).from, edge);
      if (!problem.edge(edge).oneway) put(problem.edge(edge).to, edge);
    }
  });
}

}  // namespace tiernet::tree
