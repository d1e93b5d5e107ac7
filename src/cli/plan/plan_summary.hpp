#pragma once

#include <string>

#include "plan/town_problem.hpp"

namespace tiernet::cli {

/// The size of the graph, what was assumed, each kind of repair, and why customers cannot be served.
std::string preparation_summary(const geo::TownProblem& plan, double seconds);

}  // namespace tiernet::cli
