// The solver gives each link its cheapest type by itself. An engineer draws runs that taper.
#pragma once

#include "plan/rules.hpp"

namespace tiernet::geo {

/// The design, which must be valid, with links made thicker until
///  - each holds what the true physics asks of it, which in a ring is the whole ring's load,
///  - none is thicker than the one before it, and
///  - a type runs for its level's `min_type_length` before it changes, a customer's own drop aside.
/// Links are then thinned again where these rules and the limit on the drop allow it. The design stays valid,
/// and its objective is what it now costs. Where that passes a budget, optional customers are left out;
/// failing that, the design stays as it is.
/// If it `stays_put`, no type shrinks and nobody is left out.
TreeDesign with_drawn_sizes(const Rules& rules, const TreeProblem& problem, const TreeDesign& design,
                            bool stays_put = false);

}  // namespace tiernet::geo
