#include "cli/plan/plan_folder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/common/design_file.hpp"
#include "core/display.hpp"
#include "io/json/json_document.hpp"
#include "io/json/tree_json_writer.hpp"
#include "plan/network_layers.hpp"
#include "report/bill_of_materials.hpp"
#include "report/html_report.hpp"
#include "tiernet/io.hpp"

namespace tiernet::cli {

std::filesystem::path make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw InputError(printable(folder.string()) + ": cannot be used as a folder: " + error.message());
  return folder;
}

std::string plan_json(const geo::TownProblem& plan, const ChangedRun& result) {
  const TreeDesign& design = result.run.design;
  const auto served =
      std::ranges::count_if(design.customers, [](const TreeCustomer& c) { return c.level.has_value(); });
  const std::string unserved =
      json_list(geo::unserved_customers(plan, design), [](const UnservedCustomer& customer) {
        return fmt::format(R"({{"id": {}, "reason": {}}})", json_string(customer.id),
                           json_string(customer.reason));
      });
  std::vector<JsonField> fields = result.fields;
  fields.insert(fields.end(), {{"served", std::to_string(served)},
                               {"unserved", unserved},
                               {"notes", json_list(plan.notes, json_string)}});
  return to_json(plan.problem, design, fields);
}

PlanFolder::PlanFolder(const std::filesystem::path& folder, const std::vector<std::filesystem::path>& inputs)
    : problem_(make_folder(folder) / "problem.json", inputs),
      design_(folder / "design.json", inputs),
      network_(folder / "network.gpkg", inputs),
      bill_(folder / "bom.csv", inputs),
      report_(folder / "report.html", inputs) {}

// No file of an earlier plan may pass for this one's, so those are removed, and all are written even without
// a design.
void PlanFolder::write_design(std::string_view problem_json, std::string_view design_json) const {
  write_or_rescue(design_, design_json);
  for (const OutputFile* file : {&problem_, &bill_, &report_, &network_}) file->remove();
  problem_.write(problem_json);
}

void PlanFolder::write_views(const geo::TownProblem& plan, const SolveRun<TreeDesign>& run,
                             const geo::LocalFrame& frame) const {
  bill_.write(bill_of_materials_csv(bill_of_materials(plan.problem, run.design, plan.map)));
  report_.write(html_report(plan.problem, run.design, run.history, plan.map));
  network_.write(geo::network_geopackage(plan, run.design, frame));
}

}  // namespace tiernet::cli
