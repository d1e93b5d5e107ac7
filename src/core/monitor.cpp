#include "core/monitor.hpp"

#include <fmt/format.h>

#include "tiernet/error.hpp"

namespace tiernet {

Monitor::Monitor(const SolveOptions& options)
    : options_(options),
      stop_(options.time_limit.value_or(std::numeric_limits<double>::infinity()), [this] { return poll(); }) {
  const auto require = [](double value, const char* name) {
    if (!(value >= 0)) throw InputError(fmt::format("{} is {}, but must be 0 or more", name, value));
  };
  require(options.time_limit.value_or(0), "the time limit");
  require(options.gap, "the gap");
  require(options.threads, "the number of threads");
}

void Monitor::offer_design(const Outcome& design) {
  const std::lock_guard lock(mutex_);
  if (best_.objective && best_.objective <= design.objective) return;
  if (options_.on_design) options_.on_design(design);
  best_.objective = design.objective;
  report();
}

void Monitor::offer_bound(double bound) {
  const std::lock_guard lock(mutex_);
  if (best_.bound && *best_.bound >= bound) return;
  best_.bound = bound;
  report();
}

bool Monitor::poll() {
  if (options_.on_progress && stop_.elapsed() >= next_heartbeat_) {
    const std::lock_guard lock(mutex_);
    report();
  }
  if (options_.cancel != nullptr && options_.cancel->load()) stopped_ = true;
  return stopped_;
}

// The mutex is held.
void Monitor::report() {
  if (best_.objective && best_.bound) best_.bound = std::min(*best_.bound, *best_.objective);
  const auto gap = relative_gap(best_.objective, best_.bound);
  if (gap && *gap <= options_.gap) stopped_ = true;
  best_.seconds = stop_.elapsed();
  next_heartbeat_ = best_.seconds + 1;
  if (options_.on_progress) options_.on_progress(best_);
}

}  // namespace tiernet
