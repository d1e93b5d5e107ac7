// A planner's decisions on the links and facilities of a tree, and solving under them. See docs/tree.md.
#pragma once

#include <string>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet {

struct Edits {
  std::vector<TreeLink> keep_links{};
  std::vector<TreeLink> forbid_links{};  ///< In both directions.
  std::vector<TreeFacility> keep_facilities{};
  std::vector<TreeFacility> forbid_facilities{};

  bool empty() const {
    return keep_links.empty() && forbid_links.empty() && keep_facilities.empty() && forbid_facilities.empty();
  }
};

/// The same in names, as the command line takes them. A link is `EDGE[:LEVEL[:TO]]`, by the edge's id or else
/// its index. A facility is `NODE[:LEVEL]`, with the level that it feeds.
struct EditRequests {
  std::vector<std::string> keep_links{}, forbid_links{}, keep_facilities{}, forbid_facilities{};

  bool operator==(const EditRequests&) const = default;
};

/// Without a level, a ban covers all levels, and what is kept is what `start` has there. Throws InputError.
Edits resolve_edits(const TreeProblem& problem, const EditRequests& requests, const TreeDesign& start = {});

/// Solves under the edits, from `start` if there is one. The design passes `check` on `problem`; its status
/// and bound hold under the edits. Throws InputError for edits that contradict the problem or each other.
TreeDesign solve_edited(const TreeProblem& problem, const SolveOptions& options, const Edits& edits,
                        const TreeDesign* start = nullptr);

}  // namespace tiernet
