#include "tiernet/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/display.hpp"
#include "io/json/json_document.hpp"
#include "io/plan_folder.hpp"
#include "plan/finished_plan.hpp"
#include "plan/results/map_files.hpp"
#include "report/bill_of_materials.hpp"
#include "report/html_report.hpp"
#include "report/summary.hpp"
#include "tiernet/io.hpp"

namespace tiernet {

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
  for (const Figure& figure : finished_->extras.figures) values[figure.key] = figure.value;
  return values;
}

std::string Plan::summary() const {
  std::vector<CostRow> costs = cost_rows(problem(), design());
  for (CostRow& row : costs) row.cost = std::round(row.cost);
  std::string text = outcome_summary(design()) + (design().objective ? "\n" + cost_table(costs) : "");
  if (design().status == Status::optimal)
    text += "\nIt is optimal among the streets and drops that were offered.\n";
  const std::vector<Figure>& figures = finished_->extras.figures;
  if (!figures.empty()) text += "\n";
  for (const Figure& figure : figures) {
    text +=
        fmt::format("{:<36}{:>14}{}{}\n", printable(figure.label),
                    fmt::format("{:.{}f}", figure.value, figure.value >= 100 || figure.unit.empty() ? 0 : 2),
                    figure.unit.empty() ? "" : " ", printable(figure.unit));
  }
  for (const Note& breach : finished_->assessment.breaches) text += "Warning: " + to_string(breach) + "\n";
  return text + finished_->revision.text;
}

std::string Plan::to_json() const {
  const auto served =
      std::ranges::count_if(ledger().customers(), [](const auto& one) { return one.level.has_value(); });
  const std::string unserved = json_list(
      geo::unserved_customers(finished_->town->posed, design()), [](const UnservedCustomer& customer) {
        return fmt::format(R"({{"id": {}, "reason": {}}})", json_string(customer.id),
                           json_string(customer.reason));
      });
  const std::string left_out = json_list(finished_->town->posed.map.left_out, [](const LeftOut& feature) {
    return fmt::format(R"({{"layer": {}, "id": {}, "reason": {}}})", json_string(feature.layer),
                       json_string(feature.id), json_string(feature.reason));
  });
  std::string results = "{";
  for (const Figure& figure : finished_->extras.figures)
    add_json(results, figure.key, json_number(figure.value));

  std::vector<JsonField> fields = finished_->revision.fields;
  fields.insert(fields.end(),
                {{"served", std::to_string(served)},
                 {"unserved", unserved},
                 {"left_out", left_out},
                 {"results", results + "}"},
                 {"notes", json_list(notes(), [](const Note& note) { return json_string(to_string(note)); })},
                 {"note_details", json_list(notes(), json_note)}});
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
  all.merge(geo::model_files(plan.network()));
  return all;
}

bool Plan::save(const std::filesystem::path& folder) const {
  std::vector<std::filesystem::path> inputs = finished_->town->inputs;
  inputs.push_back(finished_->start_file);
  const PlanFolder target(folder, inputs);
  if (!design().objective) return target.fill_unless_planned(files());
  target.replace(files());
  return true;
}

}  // namespace tiernet
