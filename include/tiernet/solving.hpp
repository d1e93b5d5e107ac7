// What solving any kind of problem has in common: options in, progress and a status out.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

namespace tiernet {

enum class Status {
  optimal,     ///< No cheaper design exists: exactly for whole-number costs, else within 1e-6 relative.
  feasible,    ///< There is a design, and the search stopped before it was proved best.
  infeasible,  ///< No design exists.
  unknown,     ///< The search stopped with no design.
};

/// The status as design files spell it.
std::string_view to_string(Status status);

/// `(objective - bound) / max(|objective|, |bound|)`, 0 where they are equal, none where either is missing.
std::optional<double> relative_gap(std::optional<double> objective, std::optional<double> bound);

struct Outcome;

struct Progress {
  double seconds = 0;
  std::optional<double> objective;
  std::optional<double> bound;
};

struct SolveOptions {
  std::optional<double> time_limit;  ///< In seconds of wall time.
  double gap = 0;                    ///< Stop once the relative gap is this small.
  int threads = 0;                   ///< 0 takes the cores that the process may use.
  std::uint64_t seed = 0;
  /// Called when the objective or the bound improves, and about once a second in between. Calls never
  /// overlap, but may come from any of the solver's threads.
  std::function<void(const Progress&)> on_progress;
  /// Set it from another thread or a signal handler to stop with the best design so far.
  const std::atomic<bool>* cancel = nullptr;
  /// Called like `on_progress` with each cheaper design, so that it can be saved before the solve ends. It
  /// has passed `check`, and is of the type that `solve` returns: `static_cast` it.
  std::function<void(const Outcome&)> on_design = {};
};

}  // namespace tiernet
