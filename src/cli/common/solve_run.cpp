#include "cli/common/solve_run.hpp"

#include <algorithm>

#include "cli/common/process.hpp"
#include "cli/common/progress_line.hpp"

namespace tiernet::cli {

SolveRun run_solver(const SolveFlags& flags, const std::function<TreeDesign(const SolveOptions&)>& solver) {
  SolveRun run;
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
    if (run.history.empty() || run.history.back().objective != progress.objective ||
        run.history.back().bound != progress.bound) {
      run.history.push_back(progress);
    }
  };
  run.design = solver(options);
  run.design.seconds = process_seconds();
  run.history.push_back({run.design.seconds, run.design.objective, run.design.bound});
  return run;
}

}  // namespace tiernet::cli
