#include "cli/common/solve_run.hpp"

#include <algorithm>
#include <mutex>

#include "cli/common/process.hpp"
#include "cli/common/progress_line.hpp"
#include "cli/common/watchdog.hpp"
#include "core/display.hpp"

namespace tiernet::cli {

void watch_solver(const SolveFlags& flags, const SolveHooks& hooks, Outcome& kept,
                  std::vector<Progress>& history) {
  std::mutex mutex;  // Between the solver's threads and the watchdog.
  std::optional<ProgressLine> line(std::in_place);
  SolveOptions options;
  if (flags.time_limit) options.time_limit = std::max(0.0, *flags.time_limit - process_seconds());
  options.gap = flags.gap;
  options.threads = flags.threads;
  options.seed = flags.seed;
  options.cancel = &cancel_on_signals();
  options.on_design = [&](const Outcome& design) {
    const std::lock_guard lock(mutex);
    hooks.keep(design);
  };
  options.on_progress = [&](Progress progress) {
    const std::lock_guard lock(mutex);
    progress.seconds = process_seconds();
    if (!flags.quiet) line->show(progress);
    if (history.empty() || history.back().objective != progress.objective ||
        history.back().bound != progress.bound) {
      history.push_back(progress);
    }
  };
  const auto take_reported_bound = [&] {
    if (!history.empty()) kept.bound = history.back().bound;
    if (kept.bound && kept.objective) kept.bound = std::min(kept.bound, kept.objective);
  };
  const auto finish = [&] {
    line.reset();
    kept.seconds = process_seconds();
    history.push_back({kept.seconds, kept.objective, kept.bound});
  };

  try {
    {
      const Watchdog watchdog(kSolverPatience, [&] {
        mutex.lock();  // For good: the solver may report no more.
        take_reported_bound();
        finish();
        return hooks.deliver();
      });
      hooks.solve(options);
    }
    hooks.keep_result();
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    if (!kept.objective) throw;
    // A solver that has contradicted itself is not believed about its bound either.
    if (dynamic_cast<const std::logic_error*>(&error) == nullptr) take_reported_bound();
    line.reset();
    const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    print_note("Warning: the search ended early, with the best design so far: " +
               (lacks_memory ? "out of memory" : printable(error.what())) + "\n");
  }
  finish();
}

}  // namespace tiernet::cli
