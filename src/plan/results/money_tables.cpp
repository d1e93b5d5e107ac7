#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/display.hpp"
#include "plan/goals.hpp"
#include "plan/results/tables.hpp"
#include "report/headline.hpp"
#include "tree/joining.hpp"
#include "tree/phases.hpp"

namespace tiernet::geo {
namespace {

ResultTable::Row branch_row(const TownProblem& town, const tree::JoiningCosts& joining,
                            const tree::JoiningCosts::Branch& branch) {
  ResultTable::Row row{{}, {}, branch.customers};
  std::string street;
  for (const int link : branch.links) {
    row.edges.push_back(joining.extended.links[link].edge);
    if (street.empty()) street = town.map.street_names[row.edges.back()];
  }
  row.cells = {town.user_ids[branch.customers.front()], street, number_cell(branch.customers.size()),
               number_cell(branch.load), number_cell(branch.cost)};
  if (town.prizes == Prizes::revenue) row.cells.push_back(number_cell(branch.prizes));
  return row;
}

// A prize is spread evenly over the years. Without revenue, each unit of load earns the same.
tree::PhaseTerms phase_terms(const PreparedTown& town, const std::vector<double>& yearly_budgets) {
  const RevenueRules& rules = town.rules.revenue;
  tree::PhaseTerms terms{yearly_budgets, {}, rules.discount_rate, rules.years};
  for (const TreeNode& node : town.posed.problem.spec().nodes) {
    const double earns =
        town.posed.prizes == Prizes::revenue ? node.prize.value_or(0) / discounted_years(rules) : node.load;
    terms.revenue.push_back(node.level ? earns : 0);
  }
  return terms;
}

BuildYears::List counted_from_one(BuildYears::List years) {
  for (std::optional<int>& year : years) {
    if (year) ++*year;
  }
  return years;
}

std::string what_phases_prove(const PreparedTown& town, const tree::Phases& phases, double unbuilt) {
  const bool earns = town.posed.prizes == Prizes::revenue;
  const double room = phases.bound > 0 ? 100 * (1 - phases.discounted_revenue / phases.bound) : 0;
  constexpr double kRoundingNoise = 1e-6;
  std::string text = fmt::format(
      "Each year's network works, and is sized for the end state. Money that is not spent carries over. The "
      "order "
      "aims at the most {} over {}, discounted by {}% a year. It is proved {} for this design; another "
      "design might "
      "do better.",
      earns ? "revenue" : "load served", counted(town.rules.revenue.years, "year"),
      display_amount(100 * town.rules.revenue.discount_rate),
      room > kRoundingNoise ? "within " + with_unit(room, "%") + " of the best order" : "the best order");
  if (unbuilt >= 1)
    text += fmt::format(" Parts that cost {} get no year, as the money of those years does not reach them.",
                        with_unit(unbuilt, town.rules.currency));
  return text;
}

}  // namespace

void add_curve(FinishedPlan& plan, const std::vector<CurvePoint>& curve) {
  if (curve.empty()) return;
  const TownProblem& town = plan.town->posed;
  ResultTable table{
      "coverage",
      "Coverage against cost",
      "Each row is a design of its own that serves the most load found within its budget, whatever "
      "the revenue and the edits. The gap is how far it may be short of the most that is proved possible.",
      {{"budget", "Budget", town.map.currency},
       {"build_cost", "Build cost"},
       {"served_load", "Served", town.map.load_unit},
       {"coverage_percent", "Share", "%"},
       {"most_load", "At most"},
       {"gap_percent", "Gap", "%"}}};
  const auto percent = [](double part, double whole) {
    return number_cell(whole > 0 ? 100 * part / whole : 0);
  };
  for (const auto& [budget, cost, served, most, is_searched] : curve) {
    if (is_searched) {
      table.rows.push_back({{budget, number_cell(cost), number_cell(served), percent(served, town.total_load),
                             number_cell(most), percent(most - served, most)}});
    } else {
      table.rows.push_back({{budget, {}, {}, {}, number_cell(most), {}}});
    }
  }
  plan.extras.tables.push_back(std::move(table));
}

void add_joining_costs(FinishedPlan& plan) {
  const auto& customers = plan.ledger.customers();
  if (std::ranges::all_of(customers, [](const auto& customer) { return customer.level.has_value(); })) return;
  const TownProblem& town = plan.town->posed;
  tree::JoiningCosts joining = tree::joining_costs(town.problem, plan.design);
  std::vector<std::optional<double>> by_node(town.problem.node_count());
  for (const auto& customer : joining.customers) {
    if (customer.alone) by_node[customer.node] = std::round(*customer.alone);
  }
  for (const auto& customer : customers) plan.extras.joining_costs.push_back(by_node[customer.node]);

  ResultTable table{"unserved_branches",
                    "Branches left out",
                    "What it would cost to extend this design to each group, rerouting nothing and adding no "
                    "protection. A new plan may join them for less.",
                    {{"first_customer", "To customer"},
                     {"street", "Street"},
                     {"customers", "Customers"},
                     {"load", "Load", town.map.load_unit},
                     {"joining_cost", "Cost", town.map.currency}}};
  if (town.prizes == Prizes::revenue) table.columns.push_back({"lost_revenue", "Revenue"});
  std::ranges::stable_sort(joining.branches, std::greater(), &tree::JoiningCosts::Branch::load);
  for (const auto& branch : joining.branches) table.rows.push_back(branch_row(town, joining, branch));
  plan.extras.tables.push_back(std::move(table));
}

void add_phases(FinishedPlan& plan, const std::vector<double>& yearly_budgets) {
  if (yearly_budgets.empty()) return;
  const TownProblem& town = plan.town->posed;
  const tree::Phases phases =
      tree::plan_phases(town.problem, plan.design, phase_terms(*plan.town, yearly_budgets));
  BuildYears::List customer_years;
  std::vector<double> loads(phases.totals.size());
  for (const auto& customer : plan.ledger.customers()) {
    const std::optional<int> year = customer_years.emplace_back(phases.customers[customer.node]);
    if (year) loads[*year] += town.problem.node(customer.node).load;
  }
  plan.extras.years = {counted_from_one(phases.links), counted_from_one(phases.spare_links),
                       counted_from_one(phases.facilities), counted_from_one(customer_years),
                       counted_from_one(phases.trenches)};

  ResultTable table{"phases",
                    "Phases",
                    "",
                    {{"year", "Year"},
                     {"budget", "Budget", town.map.currency},
                     {"spent", "Spent"},
                     {"customers", "New customers"},
                     {"served_load", "Served by then", town.map.load_unit}}};
  if (town.prizes == Prizes::revenue) table.columns.push_back({"revenue", "Revenue"});
  double served = 0, unbuilt = plan.ledger.build_cost();
  for (std::size_t year = 0; const tree::Phases::Total& total : phases.totals) {
    unbuilt -= total.spent;
    served += loads[year];
    const double budget = yearly_budgets[std::min(year, yearly_budgets.size() - 1)];
    table.rows.push_back({{number_cell(++year), budget, number_cell(total.spent),
                           number_cell(total.customers), number_cell(served)}});
    if (town.prizes == Prizes::revenue) table.rows.back().cells.push_back(number_cell(total.revenue));
  }
  table.text = what_phases_prove(*plan.town, phases, unbuilt);
  plan.extras.tables.push_back(std::move(table));
}

}  // namespace tiernet::geo
