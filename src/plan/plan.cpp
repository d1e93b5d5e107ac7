#include "tiernet/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "core/display.hpp"
#include "io/json/json_document.hpp"
#include "io/plan_folder.hpp"
#include "plan/finished_plan.hpp"
#include "plan/results/figures.hpp"
#include "plan/results/map_files.hpp"
#include "report/bill_of_materials.hpp"
#include "report/headline.hpp"
#include "report/html_report.hpp"
#include "report/summary.hpp"
#include "tiernet/io.hpp"

namespace tiernet {
namespace {

bool has_business_case(const geo::FinishedPlan& plan) {
  return plan.town->posed.prizes != Prizes::none;
}

Headline headline_of(const geo::FinishedPlan& plan) {
  return {plan.problem(), plan.design, plan.ledger, plan.town->posed.map, plan.extras};
}

std::vector<Figure> all_figures(const geo::FinishedPlan& plan) {
  std::vector<Figure> figures;
  if (has_business_case(plan)) figures = headline_of(plan).figures;
  std::erase_if(figures, [](const Figure& figure) { return figure.key == "bound" || figure.key == "gap"; });
  figures.insert(figures.end(), plan.extras.figures.begin(), plan.extras.figures.end());
  return figures;
}

std::string figure_lines(const std::vector<Figure>& figures) {
  std::string text;
  for (const auto& [key, label, value, unit] : figures) {
    const int decimals = std::abs(value) >= 100 || unit.empty() || unit == "homes" ? 0 : 2;
    text += fmt::format("{:<36}{:>14.{}f}{}{}\n", printable(label), value, decimals, unit.empty() ? "" : " ",
                        printable(unit));
  }
  return text;
}

// Without the indented lists of ids, as the tables and layers have those parts by name, and without a
// difference of objectives that is not one of build costs.
std::string revision_lines(const geo::FinishedPlan& plan) {
  std::istringstream lines(plan.revision.text);
  std::string text;
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("  ") && !(has_business_case(plan) && line.starts_with("Cost difference")))
      text += line + '\n';
  }
  return text;
}

std::ptrdiff_t served_count(const Ledger& ledger) {
  return std::ranges::count_if(ledger.customers(), [](const auto& one) { return one.level.has_value(); });
}

}  // namespace

Plan geo::retimed(const Plan& plan, double seconds, std::vector<Progress> history) {
  auto copy = std::make_shared<FinishedPlan>(*plan.finished_);
  copy->design.seconds = seconds;
  copy->history = std::move(history);
  return Plan(std::move(copy));
}

const TreeProblem& Plan::problem() const {
  return finished_->problem();
}

const TreeDesign& Plan::design() const {
  return finished_->design;
}

const Ledger& Plan::ledger() const {
  return finished_->ledger;
}

const std::vector<Note>& Plan::notes() const {
  return finished_->notes;
}

std::map<std::string, double> Plan::results() const {
  std::map<std::string, double> values;
  for (const Figure& figure : all_figures(*finished_)) values[figure.key] = figure.value;
  return values;
}

std::string Plan::summary() const {
  std::vector<CostRow> costs = cost_rows(problem(), design());
  for (CostRow& row : costs) row.cost = std::round(row.cost);
  std::string text = outcome_summary(design());
  if (design().objective && has_business_case(*finished_)) {
    // The headline has those left out, in revenue or in load.
    if (served_count(ledger()) < std::ssize(ledger().customers())) costs.pop_back();
    const Headline headline = headline_of(*finished_);
    text = fmt::format("{}time    {:.2f} s\n\n{}{}", status_line(design().status), design().seconds,
                       figure_lines(headline.figures), wrapped(headline.verdict));
  }
  if (design().objective) text += "\n" + cost_table(costs);
  if (design().status == Status::optimal)
    text += "\nIt is optimal among the streets and drops that were offered.\n";
  const std::vector<Figure>& figures = finished_->extras.figures;
  if (!figures.empty()) text += "\n";
  text += figure_lines(figures);
  for (const Note& breach : finished_->assessment.breaches) text += "Warning: " + to_string(breach) + "\n";
  text += revision_lines(*finished_);
  for (const ResultTable& table : finished_->extras.tables) text += table_text(table);
  return text;
}

std::string Plan::to_json() const {
  const std::string unserved =
      json_list(geo::unserved_customers(*finished_), [](const UnservedCustomer& customer) {
        std::string object = fmt::format(R"({{"id": {}, "reason": {})", json_string(customer.id),
                                         json_string(customer.reason));
        if (customer.joining_cost) add_json(object, "joining_cost", json_number(customer.joining_cost));
        return object + "}";
      });
  const std::string left_out = json_list(finished_->town->posed.map.left_out, [](const LeftOut& feature) {
    return fmt::format(R"({{"layer": {}, "id": {}, "reason": {}}})", json_string(feature.layer),
                       json_string(feature.id), json_string(feature.reason));
  });
  std::string results = "{";
  for (const Figure& figure : all_figures(*finished_))
    add_json(results, figure.key, json_number(figure.value));

  std::vector<JsonField> fields = finished_->revision.fields;
  fields.insert(fields.end(),
                {{"served", std::to_string(served_count(ledger()))},
                 {"unserved", unserved},
                 {"left_out", left_out},
                 {"results", results + "}"},
                 {"notes", json_list(notes(), [](const Note& note) { return json_string(to_string(note)); })},
                 {"note_details", json_list(notes(), json_note)}});
  std::string tables = "{";
  for (const ResultTable& table : finished_->extras.tables) add_json(tables, table.key, table_json(table));
  if (!finished_->extras.tables.empty()) fields.push_back({"tables", tables + "}"});
  return tiernet::to_json(problem(), design(), fields, finished_->extras.link_names,
                          finished_->extras.facility_names);
}

PlanFiles Plan::files() const {
  const geo::FinishedPlan& plan = *finished_;
  const MapExtras& map = plan.town->posed.map;
  PlanFiles all = geo::map_files(plan);
  all["problem.json"] = tiernet::to_json(problem());
  all["design.json"] = to_json();
  all["report.html"] = html_report(problem(), design(), plan.history, map, plan.extras);
  all["bom.csv"] = bill_of_materials_csv(bill_of_materials(problem(), design(), map, plan.extras));
  if (!design().facilities.empty())
    all["bom_by_facility.csv"] =
        bill_of_materials_csv(bill_by_facility(problem(), design(), map, plan.extras));
  for (const ResultTable& table : plan.extras.tables) all[table.file_name()] = table_csv(table);
  all.merge(geo::model_files(plan.network()));
  return all;
}

bool Plan::save(const std::filesystem::path& folder) const {
  std::vector<std::filesystem::path> inputs = finished_->town->inputs;
  inputs.insert(inputs.end(), finished_->inputs.begin(), finished_->inputs.end());
  const PlanFolder target(folder, inputs);
  if (!design().objective) return target.fill_unless_planned(files());
  target.replace(files());
  return true;
}

}  // namespace tiernet
