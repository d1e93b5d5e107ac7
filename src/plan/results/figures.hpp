#pragma once

#include "plan/finished_plan.hpp"

namespace tiernet::geo {

/// Adds what arrives at each customer, and the figures for the whole network: those of the physics, and then
/// the lengths, loads and costs that the utility is judged by.
void add_results(const Network& network, const TownProblem& town, const Assessment& assessment,
                 DesignExtras& extras);

/// Those left out of the problem, then those that the design leaves out.
std::vector<UnservedCustomer> unserved_customers(const FinishedPlan& plan);

}  // namespace tiernet::geo
