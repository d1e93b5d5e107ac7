#include "report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/display.hpp"

namespace tiernet {
namespace {

std::string_view meaning(Status status) {
  switch (status) {
    case Status::optimal:
      return "no cheaper design exists";
    case Status::feasible:
      return "stopped before this design was proved best";
    case Status::infeasible:
      return "no design exists";
    case Status::unknown:
      break;
  }
  return "stopped before any design was found";
}

}  // namespace

std::string display_gap(double gap) {
  constexpr double kRoundingNoise = 1e-12;
  return gap > kRoundingNoise && gap < 1e-5 ? "<0.001%" : fmt::format("{:.3f}%", 100 * gap);
}

std::vector<CostRow> cost_rows(const TreeProblem& problem, const TreeDesign& design) {
  std::vector<CostRow> links(problem.level_count());
  std::vector<CostRow> facilities(problem.level_count());
  CostRow trenches{"trenches"};
  CostRow left_out{"customers left out"};
  std::vector<bool> dug(problem.edge_count());
  for (const TreeLink& link : design.links) {
    const TreeEdge& edge = problem.edge(link.edge);
    links[link.level].add(edge.cost[link.level]);
    if (!dug[link.edge] && edge.trench_cost > 0) trenches.add(edge.trench_cost);
    dug[link.edge] = true;
  }
  for (const TreeFacility& facility : design.facilities) {
    facilities[facility.level].add(problem.facility_cost(facility.node, facility.level - 1));
  }
  for (const TreeCustomer& customer : design.customers) {
    if (!customer.level) left_out.add(problem.node(customer.node).prize.value_or(0));
  }

  std::vector<CostRow> rows;
  for (int level = 0; level < problem.level_count(); ++level) {
    const std::string name = printable(problem.spec().levels[level]);
    facilities[level].label = "facilities feeding " + name;
    links[level].label = name + " links";
    if (facilities[level].count > 0) rows.push_back(facilities[level]);
    rows.push_back(links[level]);
  }
  if (trenches.count > 0) rows.push_back(trenches);
  if (left_out.count > 0) rows.push_back(left_out);
  return rows;
}

std::string cost_table(const std::vector<CostRow>& rows) {
  std::size_t width = 0;
  for (const CostRow& row : rows) width = std::max(width, row.label.size());
  std::string text = fmt::format("{:<{}} {:>9} {:>16}\n", "", width, "count", "cost");
  for (const CostRow& row : rows) {
    text += fmt::format("{:<{}} {:>9} {:>16}\n", row.label, width, row.count, display_amount(row.cost));
  }
  return text;
}

std::string outcome_summary(const Outcome& design) {
  std::string text = fmt::format("status  {} ({})\n", to_string(design.status), meaning(design.status));
  if (design.objective) text += fmt::format("cost    {}\n", display_amount(*design.objective));
  if (design.bound) text += fmt::format("bound   {}\n", display_amount(*design.bound));
  if (const auto gap = relative_gap(design.objective, design.bound)) {
    text += fmt::format("gap     {}\n", display_gap(*gap));
  }
  text += fmt::format("time    {:.2f} s\n", design.seconds);
  for (const std::string& reason : design.reasons) text += fmt::format("reason  {}\n", printable(reason));
  return text;
}

std::string text_summary(const TreeProblem& problem, const TreeDesign& design) {
  return outcome_summary(design) + (design.objective ? "\n" + cost_table(cost_rows(problem, design)) : "");
}

}  // namespace tiernet
