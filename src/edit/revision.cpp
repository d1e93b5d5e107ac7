#include "edit/revision.hpp"

#include <fmt/format.h>

#include "edit/changes_report.hpp"
#include "edit/edit_requests.hpp"
#include "io/json/json_document.hpp"

namespace tiernet {
namespace {

std::string edits_json(const EditRequests& edits, const std::vector<std::string>& moves,
                       const ChangeLimits& limits) {
  std::string json = "{";
  add_json(json, "keep_link", json_list(edits.keep_links, json_string));
  add_json(json, "forbid_link", json_list(edits.forbid_links, json_string));
  add_json(json, "keep_facility", json_list(edits.keep_facilities, json_string));
  add_json(json, "forbid_facility", json_list(edits.forbid_facilities, json_string));
  if (!moves.empty()) add_json(json, "move_facility", json_list(moves, json_string));
  if (limits.forbid_radius > 0) add_json(json, "forbid_radius", json_number(limits.forbid_radius));
  if (limits.within) add_json(json, "change_within", json_number(limits.within));
  if (limits.change_cost > 0) add_json(json, "change_cost", json_number(limits.change_cost));
  return json + "}";
}

void add_lost_places(const TreeProblem& problem, const StartDesign& start, ChangeLimits& limits) {
  const TreeNames names(problem);
  const auto add = [&](const std::string& id) {
    const std::optional<int> node = names.node(id);
    if (!node) return;
    const TreeNode& item = problem.node(*node);
    if (item.x && item.y) limits.positions.push_back({*item.x, *item.y});
  };
  for (const auto* lost : {&start.lost_links, &start.lost_spare_links}) {
    for (const NamedLink& link : *lost) {
      add(link.from);
      add(link.to);
    }
  }
  for (const NamedStop& facility : start.lost_facilities) add(facility.node);
}

}  // namespace

TreeRevision::TreeRevision(const TreeProblem& problem, const std::optional<NamedTreeDesign>& earlier,
                           EditRequests requests, ChangeLimits limits, std::vector<std::string> moves)
    : problem_(problem),
      requests_(std::move(requests)),
      limits_(std::move(limits)),
      moves_(std::move(moves)) {
  if (earlier) start_ = carry_over(problem, *earlier);
  if (start_ && limits_.within) add_lost_places(problem, *start_, limits_);
  const TreeDesign none;
  edits_ = resolve_edits(problem, requests_, start_ ? start_->design : none, moves_);
}

TreeDesign TreeRevision::solve(const SolveOptions& options) const {
  return solve_edited(problem_, options, edits_, start(), limits_);
}

RevisionReport TreeRevision::report(const TreeDesign& design) const {
  RevisionReport report;
  if (is_edited()) {
    report.text += "\nThe status and the bound hold under the edits, not for the unedited problem.\n";
    if (limits_.change_cost > 0)
      report.text +=
          "The cost leaves out the change cost. The bound holds for designs that change no more "
          "facilities.\n";
    report.fields.push_back({"edits", edits_json(requests_, moves_, limits_)});
  }
  if (start_ && design.objective) {
    const DesignChanges changes = compare(problem_, *start_, design);
    report.text += "\n" + changes_text(changes);
    report.fields.push_back({"changes", changes_json(changes)});
  }
  return report;
}

}  // namespace tiernet
