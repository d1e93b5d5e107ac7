#pragma once

#include "core/stop.hpp"

namespace tiernet::tree {

/// A bound gives way to one that is higher by this factor.
inline constexpr double kClearLead = 1 + 2e-3;

/// A part of the engine that works in turns, and offers what it finds to the record.
class Worker {
 public:
  Worker() = default;
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  virtual ~Worker() = default;

  /// Does about this much work, and returns how much it did. A unit takes about a nanosecond, but is counted
  /// and not timed, so that a solve on one thread is the same on every run.
  virtual long advance(long work, const Stop& stop) = 0;
  /// How much of the time it should get, from 1 down to 0 for none ever again.
  virtual double promise() const = 0;
  /// Whether it has stopped getting anywhere. A solve with no time limit ends once all workers say so.
  virtual bool is_tired() const = 0;
};

}  // namespace tiernet::tree
