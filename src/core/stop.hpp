#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <limits>

namespace tiernet {

/// Tells long computations when to give up. Asking costs a clock reading, so inner loops ask now and then.
class Stop {
 public:
  /// Never stops.
  Stop() = default;
  /// Stops `seconds` from now, or as soon as `also` says so. Once it has, `also` must keep saying so: stopped
  /// computations leave results that must not be used.
  explicit Stop(double seconds, std::function<bool()> also = {})
      : seconds_(seconds), also_(std::move(also)) {}

  bool requested() const { return elapsed() >= seconds_ || (also_ && also_()); }
  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  double remaining() const { return std::max(0.0, seconds_ - elapsed()); }

  /// Stops when this does, or once `share` of the remaining time has passed. This must outlive it.
  Stop portion(double share) const {
    return Stop(remaining() * share, [this] { return requested(); });
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
  double seconds_ = std::numeric_limits<double>::infinity();
  std::function<bool()> also_;
};

}  // namespace tiernet
