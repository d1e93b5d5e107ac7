// Models for other solvers, each with the same optimum as the problem. Nodes, edges and levels appear as
// numbers only, so no id can break a file. Each function throws InputError if it cannot express the problem.
#pragma once

#include <string>

#include "tiernet/io.hpp"

namespace tiernet {

/// The layered graph as a Steiner arborescence problem, or a plain Steiner tree problem if it is one.
std::string to_stp(const TreeProblem& problem);

/// The model of linear_model.hpp, in CPLEX's LP format.
std::string to_lp(const Problem& problem);

/// The same in free MPS format.
std::string to_mps(const Problem& problem);

}  // namespace tiernet
