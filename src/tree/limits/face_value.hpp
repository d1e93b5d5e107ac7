#pragma once

#include "core/stop.hpp"
#include "tree/limits/best_design.hpp"

namespace tiernet::tree {

/// Makes a step down dearer at every node.
void add_to_facility_costs(TreeSpec& spec, int step, double cost);

/// Solves the problem as if it had no limits and every part took its cheapest size, which gives a bound. It
/// goes on for as long as its designs turn out to cost just that, so limits that do not bind cost nothing. It
/// does nothing where levels may share a trench, or where every size costs by the load.
void solve_at_face_value(const LimitedInstance& limited, const SolveOptions& options, BestDesign& best,
                         const Stop& stop);

}  // namespace tiernet::tree
