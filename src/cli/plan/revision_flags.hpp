#pragma once

#include "cli/common/solve_flags.hpp"
#include "tiernet/plan.hpp"

namespace tiernet::cli {

inline constexpr const char* kGoalsGroup = "Money and protection";
inline constexpr const char* kMapChangesGroup =
    "Changes on the map (above, a NODE may be a short name or X,Y, and an EDGE a short name)";

void add_request_flags(CLI::App& command, PlanRequests& requests);
/// Those that a Revision has no member for.
void add_changes_to_requests(const ChangeFlags& changes, PlanRequests& requests);

inline Revision revision_of(const ChangeFlags& changes) {
  Revision revision{.edits = changes.edits};
  if (!changes.start.empty()) revision.start = std::filesystem::path(changes.start);
  return revision;
}

}  // namespace tiernet::cli
