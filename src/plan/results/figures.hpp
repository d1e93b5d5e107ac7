#pragma once

#include "plan/physics/physics.hpp"
#include "plan/town_problem.hpp"

namespace tiernet::geo {

/// Adds what arrives at each customer, and the figures for the whole network: those of the physics, and then
/// the lengths, loads and costs that the utility is judged by.
void add_results(const Network& network, const TownProblem& town, const Assessment& assessment,
                 DesignExtras& extras);

}  // namespace tiernet::geo
