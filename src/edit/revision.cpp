#include "edit/revision.hpp"

#include <fmt/format.h>

#include "edit/changes_report.hpp"
#include "io/json/json_document.hpp"

namespace tiernet {
namespace {

std::string edits_json(const EditRequests& edits) {
  return fmt::format(R"({{"keep_link": {}, "forbid_link": {}, "keep_facility": {}, "forbid_facility": {}}})",
                     json_list(edits.keep_links, json_string), json_list(edits.forbid_links, json_string),
                     json_list(edits.keep_facilities, json_string),
                     json_list(edits.forbid_facilities, json_string));
}

}  // namespace

TreeRevision::TreeRevision(const TreeProblem& problem, const std::optional<NamedTreeDesign>& earlier,
                           EditRequests requests)
    : problem_(problem), requests_(std::move(requests)) {
  if (earlier) start_ = carry_over(problem, *earlier);
  edits_ = start_ ? resolve_edits(problem, requests_, start_->design) : resolve_edits(problem, requests_);
}

TreeDesign TreeRevision::solve(const SolveOptions& options) const {
  return solve_edited(problem_, options, edits_, start_ ? &start_->design : nullptr);
}

RevisionReport TreeRevision::report(const TreeDesign& design) const {
  RevisionReport report;
  if (!edits_.empty()) {
    report.text += "\nThe status and the bound hold under the edits, not for the unedited problem.\n";
    report.fields.push_back({"edits", edits_json(requests_)});
  }
  if (start_ && design.objective) {
    const DesignChanges changes = compare(problem_, *start_, design);
    report.text += "\n" + changes_text(changes);
    report.fields.push_back({"changes", changes_json(changes)});
  }
  return report;
}

}  // namespace tiernet
