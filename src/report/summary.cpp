#include "report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/display.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {
namespace {

std::string_view meaning(Status status) {
  switch (status) {
    case Status::optimal:
      return "no cheaper design exists";
    case Status::feasible:
      return "a valid design, but not proved best";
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
  // By level and type. A level without a catalogue has one row.
  std::vector<std::map<int, CostRow>> links(problem.level_count()), facilities(problem.level_count());
  std::map<int, CostRow> spares;
  CostRow trenches{"trenches"};
  CostRow left_out{"customers left out"};
  const Ledger ledger(problem, design);
  for (int i = 0; const auto& link : ledger.links()) {
    links[design.links[i++].level][link.type.value_or(-1)].add(link.cost);
    if (link.trench_cost > 0) trenches.add(link.trench_cost);
  }
  for (const auto& spare : ledger.spare_links()) {
    spares[spare.type.value_or(-1)].add(spare.cost);
    if (spare.trench_cost > 0) trenches.add(spare.trench_cost);
  }
  for (int i = 0; const auto& facility : ledger.facilities())
    facilities[design.facilities[i++].level][facility.type.value_or(-1)].add(facility.cost);
  for (const auto& customer : ledger.customers()) {
    if (!customer.level) left_out.add(customer.lost_prize);
  }

  std::vector<CostRow> rows;
  const auto add_rows = [&](const std::string& label, const std::map<int, CostRow>& by_type, auto types) {
    for (const auto& [type, row] : by_type)
      rows.push_back({printable(type < 0 ? label : label + ", " + types[type].name), row.count, row.cost});
  };
  for (int level = 0; level < problem.level_count(); ++level) {
    const std::string& name = problem.spec().levels[level];
    if (level > 0)
      add_rows("facilities feeding " + name, facilities[level], problem.facility_types(level - 1));
    if (links[level].empty()) links[level][-1] = {};
    add_rows(name + " links", links[level], problem.link_types(level));
    if (level == 0) add_rows("spare links", spares, problem.link_types(0));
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

std::string status_line(Status status) {
  return fmt::format("status  {} ({})\n", to_string(status), meaning(status));
}

std::string outcome_summary(const Outcome& design, const std::string& before_cost) {
  std::string text = status_line(design.status) + before_cost;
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
  if (!design.objective) return outcome_summary(design);
  const Ledger ledger(problem, design);
  const std::string parts = ledger.lost_prizes() > 0
                                ? fmt::format("build   {}\nlost    {}\n", display_amount(ledger.build_cost()),
                                              display_amount(ledger.lost_prizes()))
                                : "";
  return outcome_summary(design, parts) + "\n" + cost_table(cost_rows(problem, design));
}

}  // namespace tiernet
