#pragma once

#include <string>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// Each of these proves that protection is impossible: an edge with no way round, behind which more than
/// max_cut_load must be served. Of a street of such edges, it names the first.
std::vector<std::string> bottlenecks(const TreeProblem& problem);

/// The design with a spare link on every edge that could take one. What it still loses to a cut has no way
/// round.
TreeDesign with_every_spare_link(const TreeProblem& problem, TreeDesign design);

}  // namespace tiernet::tree
