// The solves that one plan takes, within one time limit.
#pragma once

#include "edit/revision.hpp"
#include "plan/finished_plan.hpp"

namespace tiernet::geo {

struct SearchTerms {
  bool is_revised = false;
  ChangeLimits limits;
  int curve_points = 0;
};

/// Solves a protected town's plain tree first, unless it is revised, and any curve last. All designs have
/// their sizes drawn.
Searched search_town(const PreparedTown& town, const TreeRevision& changes, const SearchTerms& terms,
                     const SolveOptions& options);

}  // namespace tiernet::geo
