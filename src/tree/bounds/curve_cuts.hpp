// Cuts for what is not linear in the exact model: loads with simultaneity, drops as powers of the load, and
// the drop on the way to one customer. At a whole point they are exact.
#pragma once

#include "tree/bounds/exact_model.hpp"

namespace tiernet::tree {

void separate_curve_cuts(const LimitedInstance& limited, const ExactModel& model, std::span<const double> x,
                         std::vector<mip::Constraint>& cuts);

}  // namespace tiernet::tree
