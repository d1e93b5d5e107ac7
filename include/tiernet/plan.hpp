// Planning a town from map layers: prepare it once, and solve it often. See docs/plan.md and docs/cpp.md.
// Link Tiernet::plan, which unlike Tiernet::tiernet loads GDAL.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "tiernet/edits.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {

class Plan;

namespace geo {
struct PreparedTown;
struct FinishedPlan;
/// For the command, whose clock starts before the solve. It is no part of the API.
Plan retimed(const Plan& plan, double seconds, std::vector<Progress> history);
}  // namespace geo

/// The flags of `tiernet plan` that describe the town, without their dashes: "preset", "rules", "crs",
/// "budget", "coverage", "max-cut-load", and further layers such as "sites" or "no-go". "forbid-street" has a
/// name on each line, and "name" titles the report. Preparing ends with std::runtime_error once "time-limit"
/// seconds, and at least 2, have passed.
using PlanOptions = std::map<std::string, std::string>;

/// The flags of `tiernet plan` that ask more of one solve, likewise, such as "curve", "phases",
/// "change-within" and "move-facility". Those that may be repeated as flags may be here too.
using PlanRequests = std::multimap<std::string, std::string>;

/// A town's design, with all that follows from it. Copies share their data, and outlive their planner.
class Plan {
 public:
  const TreeProblem& problem() const;
  const TreeDesign& design() const;
  const Ledger& ledger() const;
  /// The planner's notes, and those on this design.
  const std::vector<Note>& notes() const;
  /// The figures for the whole network, such as "worst_drop_percent". docs/results.md lists them.
  std::map<std::string, double> results() const;

  /// For a terminal.
  std::string summary() const;
  /// The content of design.json.
  std::string to_json() const;
  /// Every file of the plan's folder, by its name.
  std::map<std::string, std::string> files() const;
  /// Replaces the plan in a folder, whole or not at all. A plan without a design leaves one with a design
  /// alone, and then returns false. Throws InputError.
  bool save(const std::filesystem::path& folder) const;

 private:
  friend class Planner;
  friend Plan geo::retimed(const Plan& plan, double seconds, std::vector<Progress> history);
  explicit Plan(std::shared_ptr<const geo::FinishedPlan> finished) : finished_(std::move(finished)) {}

  std::shared_ptr<const geo::FinishedPlan> finished_;
};

/// What a plan starts from, and what it must keep or avoid.
struct Revision {
  /// A design's file or a plan, also of a town that has changed since. Its parts keep their names.
  std::variant<std::monostate, std::filesystem::path, Plan> start{};
  EditRequests edits{};
};

class Planner {
 public:
  /// Reads the layers, repairs the streets and poses the problem. A layer is FILE or FILE:LAYER, and a source
  /// may also be "X,Y". The streets and customers may be empty where the option "osm" has them. Throws
  /// InputError.
  Planner(const std::string& streets, const std::string& customers, const std::vector<std::string>& sources,
          const PlanOptions& options = {});

  const TreeProblem& problem() const;
  /// What was assumed about the input.
  const std::vector<Note>& notes() const;
  /// For a terminal: the notes, the repairs, and why customers cannot be served.
  std::string summary() const;

  /// The best plan found within the options' limits, or until `cancel` is set. A town is rarely proved
  /// optimal, so give a time limit or a gap. Throws InputError for a revision that cannot be used.
  Plan solve(const SolveOptions& options, const Revision& revision = {}) const;
  Plan solve(const SolveOptions& options, const Revision& revision, const PlanRequests& requests) const;

  /// The plan of a design from elsewhere, with its types as they are. Throws InputError unless it passes
  /// `check` or is empty. `history` is for the report's chart of the gap.
  Plan adopt(TreeDesign design, const Revision& revision = {}, std::vector<Progress> history = {}) const;
  /// It solves nothing, so it has no curve.
  Plan adopt(TreeDesign design, const Revision& revision, std::vector<Progress> history,
             const PlanRequests& requests) const;

 private:
  std::shared_ptr<const geo::PreparedTown> town_;
};

}  // namespace tiernet
