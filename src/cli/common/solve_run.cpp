#include "cli/common/solve_run.hpp"

#include <algorithm>

#include "cli/common/process.hpp"
#include "cli/common/progress_line.hpp"

namespace tiernet::cli {

std::vector<Progress> watch_solver(const SolveFlags& flags,
                                   const std::function<Outcome&(const SolveOptions&)>& solver) {
  std::vector<Progress> history;
  ProgressLine line;
  SolveOptions options;
  if (flags.time_limit) options.time_limit = std::max(0.0, *flags.time_limit - process_seconds());
  options.gap = flags.gap;
  options.threads = flags.threads;
  options.seed = flags.seed;
  options.cancel = &cancel_on_signals();
  options.on_progress = [&](Progress progress) {
    progress.seconds = process_seconds();
    if (!flags.quiet) line.show(progress);
    if (history.empty() || history.back().objective != progress.objective ||
        history.back().bound != progress.bound) {
      history.push_back(progress);
    }
  };
  Outcome& design = solver(options);
  design.seconds = process_seconds();
  history.push_back({design.seconds, design.objective, design.bound});
  return history;
}

SolveRun run_solver(const SolveFlags& flags, const std::function<TreeDesign(const SolveOptions&)>& solver) {
  SolveRun run;
  run.history = watch_solver(
      flags, [&](const SolveOptions& options) -> Outcome& { return run.design = solver(options); });
  return run;
}

}  // namespace tiernet::cli
