#pragma once

#include "core/stop.hpp"
#include "tiernet/tree.hpp"
#include "tree/certificate/certificate.hpp"

namespace tiernet {

/// A certificate that `verify` accepts, whenever `stop` ends the work. The solver's own bound rests on
/// reductions and branching, so this one is found afresh, on the whole problem. `design` must have passed
/// `check`: it guides the search, which ends within `gap` of its cost or when the bound stops rising.
TreeCertificate certify(const TreeProblem& problem, const TreeDesign& design, double gap, const Stop& stop);

}  // namespace tiernet
