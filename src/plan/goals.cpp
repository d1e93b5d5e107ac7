#include "plan/goals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/display.hpp"
#include "tree/topology.hpp"

namespace tiernet::geo {
namespace {

// Under a budget, a unit of load outweighs this many times what it usually costs to serve.
constexpr double kLoadOverCost = 1000;

// To one digit. About half of the routes on offer are built.
double weight_of_load(const TreeSpec& spec, double total_load) {
  double offered = 0;
  for (const TreeEdge& edge : spec.edges) {
    if (const double cable = std::ranges::min(edge.cost); cable != kNotAllowed)
      offered += edge.trench_cost + cable;
  }
  const double weight = total_load > 0 ? kLoadOverCost * std::max(1.0, offered / 2) / total_load : 1;
  const double unit = std::pow(10, std::floor(std::log10(weight)));
  return std::floor(weight / unit) * unit;
}

// Rounding down keeps `most_served_load` true.
double weight_of(const TownProblem& town, double load) {
  return std::floor(town.load_weight * load);
}

void give_prizes(const Rules& rules, TreeSpec& spec, TownProblem& town) {
  const auto fill = [&](const auto& prize_of) {
    for (TreeNode& node : spec.nodes) {
      if (node.level && !node.prize) node.prize = prize_of(node.load);
    }
  };
  const bool has_own =
      std::ranges::any_of(spec.nodes, [](const TreeNode& node) { return node.prize.has_value(); });
  if (rules.revenue.is_given() || has_own) {
    town.prizes = Prizes::revenue;
    if (rules.revenue.is_given())
      fill([&](double load) { return std::max(0.0, present_value(rules, load)); });
  } else if (rules.budget != kNoLimit) {
    town.prizes = Prizes::weights;
    fill([&](double load) { return weight_of(town, load); });
  } else if (rules.coverage) {
    town.prizes = Prizes::zero;
    fill([](double) { return 0.0; });
  }
}

void note_money(const Rules& rules, const TreeSpec& spec, TownProblem& town) {
  const auto note = [&](std::string text) { town.notes.push_back({"goal", std::move(text)}); };
  const RevenueRules& revenue = rules.revenue;
  if (revenue.is_given()) {
    note(
        fmt::format("a customer is left out if it costs more than it brings in: {} {} at a load of 1, from a "
                    "take-up of {}% "
                    "over {}, discounted by {}% a year",
                    display_amount(present_value(rules, 1)), printable(rules.currency),
                    display_amount(100 * revenue.take_up), counted(revenue.years, "year"),
                    display_amount(100 * revenue.discount_rate)));
  }
  const auto required =
      std::ranges::count_if(spec.nodes, [](const TreeNode& node) { return node.level && !node.prize; });
  if (required > 0 && (rules.budget != kNoLimit || rules.coverage))
    note(counted(required, "customer") + " without a prize must be served whatever the budget or coverage");
  if (rules.budget != kNoLimit && rules.utility == Utility::heat && rules.heat.lost_heat_price > 0)
    note(
        "the budget also pays for the lost heat; set heat.lost_heat_price = 0 to spend it on building alone");
  if (rules.coverage)
    note(fmt::format("the coverage is a share of the {} {} that can be served",
                     display_amount(town.total_load), printable(rules.load_unit)));
}

void protect(const Rules& rules, TownProblem& town) {
  TreeSpec spec = town.problem.spec();
  TreeGoals goals = town.problem.goals();
  goals.max_cut_load = rules.protection.max_cut_load;
  for (std::size_t edge = 0; const CutRisk risk : town.cut_risks) {
    goals.reliable.push_back(risk != CutRisk::may_be_cut && risk != CutRisk::twin);
    if (risk == CutRisk::twin) spec.edges[edge].cost.front() = kNotAllowed;
    ++edge;
  }
  const std::string level = printable(spec.levels.front());
  town.notes.push_back(
      {"goal", fmt::format("only the {} level is protected. Sources' lead-ins, drops and streets "
                           "with no way round count as never cut",
                           level)});
  if (const auto twins = std::ranges::count(town.cut_risks, CutRisk::twin); twins > 0) {
    town.notes.push_back(
        {"goal",
         fmt::format("ways that run side by side within {} m count as one trench, so the {} level may not "
                     "pass through {}; protection.street_width sets the distance",
                     display_amount(rules.protection.street_width), level, counted(twins, "such way"))});
  }
  // With the twins closed too, since a plain tree through them would be a poor start.
  town.unprotected = town.problem.with_spec(spec);
  town.problem = {std::move(spec), rules.sizes, std::move(goals)};
}

}  // namespace

void pose_goals(const Rules& rules, TownProblem& town) {
  TreeSpec spec = town.problem.spec();
  town.total_load = tree::load_of_customers(spec);
  town.load_weight = weight_of_load(spec, town.total_load);
  give_prizes(rules, spec, town);
  note_money(rules, spec, town);
  const TreeGoals goals{.budget = rules.budget,
                        .min_served_load = rules.coverage.value_or(0) * town.total_load};
  if (town.prizes != Prizes::none) town.problem = {std::move(spec), rules.sizes, goals};
  if (!town.cut_risks.empty()) protect(rules, town);
}

TreeProblem weighted_by_load(const TownProblem& town) {
  TreeSpec spec = town.problem.spec();
  for (TreeNode& node : spec.nodes) {
    if (node.level) node.prize = weight_of(town, node.load);
  }
  TreeGoals goals = town.problem.goals();
  goals.min_served_load = 0;
  return {std::move(spec), town.problem.sizes(), std::move(goals)};
}

double discounted_years(const RevenueRules& revenue) {
  double years = 0;
  for (int year = 1; year <= revenue.years; ++year) years += std::pow(1 + revenue.discount_rate, -year);
  return years;
}

double present_value(const Rules& rules, double load) {
  const RevenueRules& revenue = rules.revenue;
  const double fees = revenue.connection_fee * (rules.counts_homes() ? load : 1);
  return std::round(revenue.take_up *
                    (fees + (revenue.tariff - revenue.running_cost) * load * discounted_years(revenue)));
}

// Such a design has bound <= objective <= budget + load_weight * (total_load - served load).
double most_served_load(const TownProblem& town, double budget, double bound) {
  const double most = town.total_load - std::max(0.0, bound - budget) / town.load_weight;
  const bool are_whole = std::ranges::all_of(town.problem.spec().nodes, [](const TreeNode& node) {
    return !node.level || node.load == std::floor(node.load);
  });
  constexpr double kRoundingNoise = 1e-6;
  return are_whole ? std::floor(most + kRoundingNoise) : most;
}

}  // namespace tiernet::geo
