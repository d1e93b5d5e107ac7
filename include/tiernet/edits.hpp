// A planner's decisions on the links and facilities of a tree, and solving under them. See docs/tree.md.
#pragma once

#include <array>
#include <optional>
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

/// How much a revision may change. Distances are in the units of the nodes' `x` and `y`.
struct ChangeLimits {
  /// Frees the nodes within this distance of an edit. With this or `free_nodes`, a facility may change only
  /// at a free node, and a link only between two. All others stay, though their types may grow. A customer
  /// that the start does not know, and a place where the start is broken, count as edits.
  std::optional<double> within{};
  std::vector<std::array<double, 2>> positions{};  ///< The x and y of further edits.
  std::optional<std::vector<int>> free_nodes{};    ///< Free whatever their distance.
  /// Charged in the search, and against a budget, for each facility that is added, moved or removed
  /// other than by an edit. The objective leaves it out, so `on_design` may then get a design with a higher
  /// objective than the last: the later one is the better.
  double change_cost = 0;
  /// A forbidden facility may not come back within this distance either, unless an edit keeps it there.
  double forbid_radius = 0;

  bool operator==(const ChangeLimits&) const = default;
};

/// The same within limits. All but `forbid_radius` need a start. To move a facility, forbid it and keep
/// another.
TreeDesign solve_edited(const TreeProblem& problem, const SolveOptions& options, const Edits& edits,
                        const TreeDesign* start, const ChangeLimits& limits);

/// What a later design of a problem changes in an earlier one.
struct TreeChanges {
  /// Indices into the designs' lists. A link that only turns round is neither added nor removed.
  struct Parts {
    std::vector<int> added{};                   ///< In the later design.
    std::vector<int> removed{};                 ///< In the earlier one.
    std::vector<std::array<int, 2>> resized{};  ///< In the earlier one, and in the later.
  };
  /// A customer whom both serve, from different facilities. Those are indices too, and none is the source.
  struct Move {
    int node = 0;
    std::optional<int> before{}, after{};
  };

  Parts links, spare_links, facilities;
  std::vector<Move> customers_moved;
  std::vector<int> customers_joined, customers_dropped;  ///< Nodes.
  double build_cost_difference = 0;
};

/// The indices of both must be in range, but `before` need not be valid.
TreeChanges compare_designs(const TreeProblem& problem, const TreeDesign& before, const TreeDesign& after);

}  // namespace tiernet
