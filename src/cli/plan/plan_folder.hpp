#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/common/changed_run.hpp"
#include "geo/town_problem.hpp"
#include "io/output_file.hpp"

namespace tiernet::cli {

/// Creates the folder if need be, and returns it. Throws InputError.
std::filesystem::path make_folder(const std::filesystem::path& folder);

/// The design, with `served` and `unserved`.
std::string plan_json(const geo::TownProblem& plan, const ChangedRun& result);

/// The files that a plan leaves behind.
class PlanFolder {
 public:
  /// Throws InputError now if any of them cannot be written or is an input.
  PlanFolder(const std::filesystem::path& folder, const std::vector<std::filesystem::path>& inputs);

  void write(const geo::TownProblem& plan, const ChangedRun& result, const geo::LocalFrame& frame) const;

 private:
  OutputFile problem_, design_, network_, bill_, report_;
};

}  // namespace tiernet::cli
