// Cuts that count. For a set S of states, what enters it covers its customers and what leaves it:
//
//   sum over classes into S of most_sum x  -  sum over classes out of S of least_sum x  >=  load(S).
//
// Mixed-integer rounding of this gives the rounded capacity and multistar cuts, and with a class for each sum
// the extended capacity cuts of Uchoa and others (2008).
#pragma once

#include <functional>

#include "tree/bounds/exact_model.hpp"

namespace tiernet::tree {

/// Appends violated cuts. Columns that are not `live` are left out of them. If `x` is a whole tree with a
/// class that is clearly too small for the sum behind it, it finds a cut.
void separate_capacity_cuts(const LimitedInstance& limited, const LoadRanges& ranges, const ExactModel& model,
                            std::span<const double> x, const std::function<bool(int)>& live,
                            std::vector<mip::Constraint>& cuts);

}  // namespace tiernet::tree
