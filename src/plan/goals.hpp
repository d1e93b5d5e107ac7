// What a plan is for: revenue, a budget, a coverage and protection, as fields of the town's problem.
#pragma once

#include "plan/town_problem.hpp"

namespace tiernet::geo {

/// Gives the customers their prizes and the problem its goals, and notes what that assumes.
void pose_goals(const Rules& rules, TownProblem& town);

/// The town's problem with weights for all prizes, and with no coverage.
TreeProblem weighted_by_load(const TownProblem& town);

/// What 1 at the end of each year is worth today.
double discounted_years(const RevenueRules& revenue);

/// What a customer of this load brings in, at today's value and in whole units of money. It may be negative.
double present_value(const Rules& rules, double load);

/// The most load that any design within the budget serves, given a bound on an objective whose
/// prizes are weights.
double most_served_load(const TownProblem& town, double budget, double bound);

}  // namespace tiernet::geo
