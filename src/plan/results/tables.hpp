// The tables and figures that only some plans have. Each function adds to the plan's extras, if it applies.
#pragma once

#include "plan/finished_plan.hpp"

namespace tiernet::geo {

/// Rings, spurs and reliable streets, and what protection costs over `plain_tree`, which may be no design.
void add_protection(FinishedPlan& plan, const TreeDesign& plain_tree);

/// The parts added and removed, the difference in the bill, and the customers who change facility.
void add_changes(FinishedPlan& plan, const NamedTreeDesign& earlier);

void add_curve(FinishedPlan& plan, const std::vector<CurvePoint>& curve);

/// What it would cost to join each customer and each branch that the design leaves out.
void add_joining_costs(FinishedPlan& plan);

/// The year of each part, and the totals of each year.
void add_phases(FinishedPlan& plan, const std::vector<double>& yearly_budgets);

}  // namespace tiernet::geo
