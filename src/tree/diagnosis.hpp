// Why a problem has no design, in its own terms.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// Each of these proves, without any search, that the problem is infeasible: a customer that could not be
/// served even alone, a trunk path with no route, more load than all facilities could carry, too little load
/// for min_served_load, or too much behind an edge with no way round.
std::vector<std::string> plain_obstacles(const TreeProblem& problem);

/// For an infeasible problem with no plain obstacle, solves easier ones to say which customers cannot be
/// served together, and which rule would have to give by how much.
std::vector<std::string> explain_conflict(const TreeProblem& problem,
                                          const std::function<TreeDesign(const TreeProblem&)>& solve);

/// For a search that was stopped with no design: which limits its best attempt breaks.
std::vector<std::string> explain_attempt(const TreeProblem& problem, const TreeDesign& attempt);

}  // namespace tiernet::tree
