#include "cli/common/changed_run.hpp"

#include <fmt/format.h>

#include "edit/changes_report.hpp"
#include "edit/edited_problem.hpp"
#include "io/json/json_document.hpp"

namespace tiernet::cli {
namespace {

std::string edits_json(const EditRequests& edits) {
  return fmt::format(R"({{"keep_link": {}, "forbid_link": {}, "keep_facility": {}, "forbid_facility": {}}})",
                     json_list(edits.keep_links, json_string), json_list(edits.forbid_links, json_string),
                     json_list(edits.keep_facilities, json_string),
                     json_list(edits.forbid_facilities, json_string));
}

}  // namespace

int solve_with_changes(const TreeProblem& problem, const SolveFlags& flags, const ChangeFlags& changes,
                       const std::function<int(const ChangedRun&)>& deliver) {
  const bool has_start = !changes.start.empty();
  const StartDesign start =
      has_start ? carry_over(problem, read_named_tree_design(changes.start)) : StartDesign();
  const Edits edits = resolve_edits(problem, changes.edits, start.design);

  const auto solver = [&](const SolveOptions& options) {
    return solve_edited(problem, options, edits, has_start ? &start.design : nullptr);
  };
  const auto describe_and_deliver = [&](const SolveRun<TreeDesign>& run) {
    ChangedRun result{run};
    if (!edits.empty()) {
      result.text += "\nThe status and the bound hold under the edits, not for the unedited problem.\n";
      result.fields.push_back({"edits", edits_json(changes.edits)});
    }
    if (has_start && result.run.design.objective) {
      const DesignChanges difference = compare(problem, start, result.run.design);
      result.text += "\n" + changes_text(difference);
      result.fields.push_back({"changes", changes_json(difference)});
    }
    return deliver(result);
  };
  return describe_and_deliver(run_solver<TreeDesign>(flags, solver, describe_and_deliver));
}

}  // namespace tiernet::cli
