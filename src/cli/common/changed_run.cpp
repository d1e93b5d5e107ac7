#include "cli/common/changed_run.hpp"

#include "edit/revision.hpp"

namespace tiernet::cli {

int solve_with_changes(const TreeProblem& problem, const SolveFlags& flags, const ChangeFlags& changes,
                       const std::function<int(const ChangedRun&)>& deliver) {
  const TreeRevision revision(
      problem, changes.start.empty() ? std::nullopt : std::optional(read_named_tree_design(changes.start)),
      changes.edits);
  const auto describe_and_deliver = [&](const SolveRun<TreeDesign>& run) {
    return deliver({run, revision.text(run.design), revision.fields(run.design)});
  };
  return describe_and_deliver(run_solver<TreeDesign>(
      flags, [&](const SolveOptions& options) { return revision.solve(options); }, describe_and_deliver));
}

}  // namespace tiernet::cli
