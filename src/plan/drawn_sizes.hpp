// The solver gives each link its cheapest type by itself. An engineer draws runs that taper.
#pragma once

#include "plan/rules.hpp"

namespace tiernet::geo {

/// The design, which must be valid, with links made thicker until
///  - each holds what the true physics asks of it,
///  - none is thicker than the one before it, and
///  - a type runs for its level's `min_type_length` before it changes, a customer's own drop aside.
/// Links are then thinned again where these rules and the limit on the drop allow it. The design stays valid,
/// and its objective is what it now costs.
TreeDesign with_drawn_sizes(const Rules& rules, const TreeProblem& problem, const TreeDesign& design);

}  // namespace tiernet::geo
