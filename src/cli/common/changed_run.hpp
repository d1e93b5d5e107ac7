#pragma once

#include <string>
#include <vector>

#include "cli/common/solve_run.hpp"
#include "io/json_document.hpp"
#include "io/tree_json_writer.hpp"

namespace tiernet::cli {

struct ChangedRun {
  SolveRun run;
  std::string text;               ///< To follow the summary. Empty without a start or edits, as is `fields`.
  std::vector<JsonField> fields;  ///< To go into the design's JSON.
};

/// `run_solver` from the start design and under the edits that the flags name, if any.
ChangedRun solve_with_changes(const TreeProblem& problem, const SolveFlags& flags,
                              const ChangeFlags& changes);

}  // namespace tiernet::cli
