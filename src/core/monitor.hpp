#pragma once

#include <mutex>
#include <optional>

#include "core/stop.hpp"
#include "tiernet/network.hpp"

namespace tiernet {

/// The one progress channel of a solve: keeps the best objective and bound, reports them, and decides when
/// the solve should stop. Any thread may call it.
class Monitor {
 public:
  /// Throws InputError for options that make no sense.
  explicit Monitor(const SolveOptions& options);
  Monitor(const Monitor&) = delete;
  Monitor& operator=(const Monitor&) = delete;

  /// Says so at the time limit, at the wanted gap, and when cancelled.
  const Stop& stop() const { return stop_; }
  /// The design has an objective.
  void offer_design(const Outcome& design);
  void offer_bound(double bound);

 private:
  bool poll();
  void report();

  const SolveOptions& options_;
  Stop stop_;
  std::mutex mutex_;
  Progress best_;
  std::atomic<bool> stopped_ = false;  // Never taken back, even if the caller clears its flag.
  std::atomic<double> next_heartbeat_ = 1;
};

}  // namespace tiernet
