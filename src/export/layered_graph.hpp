// A tree problem as a Steiner arborescence problem with the same optimum: one copy of the graph per level,
// and an arc down for each facility.
#pragma once

#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::exporting {

struct Arc {
  int from = 0;
  int to = 0;
  double cost = 0;
};

/// Node 0 is the root. It reaches every node, and no arc enters it.
struct LayeredGraph {
  int node_count = 0;
  std::vector<Arc> arcs;       ///< Sorted by their ends, with no parallels or loops.
  std::vector<int> terminals;  ///< Sorted, from the root on.
};

/// Throws InputError, naming the field, if no such graph is known to have the same optimum.
LayeredGraph layered_graph(const TreeProblem& problem);

/// Throws InputError, naming the first field that STP cannot express.
void require_expressible(const TreeProblem& problem);

}  // namespace tiernet::exporting
