// The part of the tree check that finds the highest level's rings, and cuts each of its edges in turn.
#pragma once

#include <vector>

#include "core/inspection.hpp"
#include "tree/check_forest.hpp"

namespace tiernet::checking {

/// The ring that each link lies in, as a number below `count`, or kNone. Some numbers are unused.
struct Rings {
  int count = 0;
  std::vector<int> of_state;  ///< Of the link that supplies the state.
  std::vector<int> of_spare_link;
};

Rings find_rings(const TreeProblem& problem, const TracedForest& forest);

/// Reports each edge whose cut would lose more than `max_cut_load`.
void check_cuts(const TreeProblem& problem, const TracedForest& forest, const Rings& rings,
                Inspection& inspection);

}  // namespace tiernet::checking
