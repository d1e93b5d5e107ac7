#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace tiernet::cli {

/// Seconds after Ctrl-C: for a solver to return, and for the files beyond the design to be written.
inline constexpr double kSolverPatience = 0.25;
inline constexpr double kOutputPatience = 0.8;

/// Some passes over a large problem cannot be interrupted. If this still lives `patience` seconds after a
/// signal, it calls `last_words` on a thread of its own, and ends the program with the result as its exit
/// code.
class Watchdog {
 public:
  Watchdog(double patience, std::function<int()> last_words);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  /// Never returns once the last words have begun, so all that they use stays alive.
  ~Watchdog();

 private:
  std::mutex mutex_;
  std::condition_variable wake_;
  bool dismissed_ = false;
  std::thread thread_;
};

}  // namespace tiernet::cli
