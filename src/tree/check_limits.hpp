// The part of the tree check that adds up loads, lengths and drops, and prices the types.
#pragma once

#include "core/inspection.hpp"
#include "tree/check_protection.hpp"

namespace tiernet::checking {

/// Pays for the types, and reports every capacity, reach and drop that is passed.
void check_limits(const TreeProblem& problem, const TracedForest& forest, const Rings& rings,
                  Inspection& inspection);

}  // namespace tiernet::checking
