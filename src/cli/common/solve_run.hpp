// One solve as the commands run it: with progress, and with a result whatever happens to the solver.
#pragma once

#include <functional>
#include <vector>

#include "cli/common/solve_flags.hpp"
#include "tiernet/network.hpp"

namespace tiernet::cli {

template <class Design>
struct SolveRun {
  Design design;                  ///< Its `seconds` count from the start of the program.
  std::vector<Progress> history;  ///< Each improvement and then the result, on the same clock.
};

/// `run_solver` for a design of any kind. `keep` and `keep_result` put a design into `kept`.
struct SolveHooks {
  std::function<void(const SolveOptions&)> solve;
  std::function<void(const Outcome&)> keep;
  std::function<void()> keep_result;
  std::function<int()> deliver;
};
void watch_solver(const SolveFlags& flags, const SolveHooks& hooks, Outcome& kept,
                  std::vector<Progress>& history);

/// Calls `solver` with the options that the flags ask for. If it fails after finding a design, that design is
/// the result. If it is slow to answer Ctrl-C, `deliver` gets the best design so far, and the program ends.
template <class Design>
SolveRun<Design> run_solver(const SolveFlags& flags, const std::function<Design(const SolveOptions&)>& solver,
                            const std::function<int(const SolveRun<Design>&)>& deliver) {
  SolveRun<Design> run;
  Design solved;
  const SolveHooks hooks{
      [&](const SolveOptions& options) { solved = solver(options); },
      // By way of a copy, so that a lack of memory leaves the earlier design whole.
      [&](const Outcome& design) { run.design = Design(static_cast<const Design&>(design)); },
      [&] { run.design = std::move(solved); }, [&] { return deliver(run); }};
  watch_solver(flags, hooks, run.design, run.history);
  return run;
}

}  // namespace tiernet::cli
