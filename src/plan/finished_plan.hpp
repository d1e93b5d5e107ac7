// What a Planner and a Plan hold.
#pragma once

#include <memory>
#include <mutex>

#include "edit/revision.hpp"
#include "plan/physics/physics.hpp"
#include "plan/town_problem.hpp"

namespace tiernet::geo {

struct PreparedTown {
  Rules rules;
  LocalFrame frame;
  TownProblem posed;
  std::vector<Note> notes;  ///< With positions in the streets' coordinates.
  std::vector<std::filesystem::path> inputs;
  mutable std::mutex frame_mutex{};  ///< A projection serves one thread at a time.
};

/// The most load that was found, and that is proved possible, within a budget.
struct CurvePoint {
  double budget = 0, build_cost = 0, served_load = 0, most_load = 0;
  /// False if the search stopped before it had a design for this point or a lower one.
  bool is_searched = false;
};

struct Searched {
  TreeDesign design;
  std::vector<Progress> history{};
  TreeDesign plain_tree{};  ///< Of the town without protection, if that was solved.
  std::vector<CurvePoint> curve{};
};

struct FinishedPlan {
  std::shared_ptr<const PreparedTown> town;
  TreeDesign design;
  Ledger ledger;
  std::vector<Progress> history;
  DesignExtras extras{};
  Assessment assessment{};
  std::vector<Note> notes{};
  RevisionReport revision{};
  bool has_start = false;
  std::vector<std::filesystem::path> inputs{};  ///< Beside the town's.

  const TreeProblem& problem() const { return town->posed.problem; }
  Network network() const { return {town->rules, problem(), design, ledger, extras}; }
};

}  // namespace tiernet::geo
