#pragma once

#include <string>
#include <vector>

#include "cli/common/solve_run.hpp"
#include "io/json/tree_json_writer.hpp"

namespace tiernet::cli {

struct ChangedRun {
  const SolveRun<TreeDesign>& run;
  std::string text = {};  ///< To follow the summary. Empty without a start or edits, as is `fields`.
  std::vector<JsonField> fields = {};  ///< To go into the design's JSON.
};

/// `run_solver` from the start design and under the edits that the flags name, if any. Returns what `deliver`
/// does.
int solve_with_changes(const TreeProblem& problem, const SolveFlags& flags, const ChangeFlags& changes,
                       const std::function<int(const ChangedRun&)>& deliver);

}  // namespace tiernet::cli
