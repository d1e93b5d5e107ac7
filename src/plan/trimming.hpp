#pragma once

#include "tiernet/tree.hpp"

namespace tiernet::geo {

/// The design with optional customers left out until it fits the budget, those first whose own links cost
/// most for their prize. It keeps its types and the coverage, and may still be over the budget.
TreeDesign trimmed_to_budget(const TreeProblem& problem, TreeDesign design);

}  // namespace tiernet::geo
