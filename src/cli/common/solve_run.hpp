#pragma once

#include <functional>
#include <vector>

#include "cli/common/solve_flags.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::cli {

struct SolveRun {
  TreeDesign design;              ///< Its `seconds` count from the start of the program.
  std::vector<Progress> history;  ///< Each improvement and then the result, on the same clock.
};

/// Calls `solver` with the options that the flags ask for, showing progress and stopping on Ctrl-C. The
/// solver returns its design, whose `seconds` are then set. Returns the history, as in SolveRun.
std::vector<Progress> watch_solver(const SolveFlags& flags,
                                   const std::function<Outcome&(const SolveOptions&)>& solver);

/// The same for a tree.
SolveRun run_solver(const SolveFlags& flags, const std::function<TreeDesign(const SolveOptions&)>& solver);

}  // namespace tiernet::cli
