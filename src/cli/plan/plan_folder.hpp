#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/common/changed_run.hpp"
#include "io/text/output_file.hpp"
#include "plan/town_problem.hpp"

namespace tiernet::cli {

/// Creates the folder if need be, and returns it. Throws InputError.
std::filesystem::path make_folder(const std::filesystem::path& folder);

/// The design, with `served`, `unserved` and `notes`.
std::string plan_json(const geo::TownProblem& plan, const ChangedRun& result);

/// The files that a plan leaves behind.
class PlanFolder {
 public:
  /// Throws InputError now if any of them cannot be written or is an input.
  PlanFolder(const std::filesystem::path& folder, const std::vector<std::filesystem::path>& inputs);

  /// The design and its problem, from which all else can be made again.
  void write_design(std::string_view problem_json, std::string_view design_json) const;
  /// The bill of materials, the report and the map layers.
  void write_views(const geo::TownProblem& plan, const SolveRun<TreeDesign>& run,
                   const geo::LocalFrame& frame) const;

 private:
  OutputFile problem_, design_, network_, bill_, report_;
};

}  // namespace tiernet::cli
