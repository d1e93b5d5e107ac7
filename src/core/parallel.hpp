// The only code that sees oneTBB. A solve runs inside `with_threads`, and what it calls may then fork and
// join.
#pragma once

#include <atomic>
#include <functional>
#include <initializer_list>

namespace tiernet {

/// Runs `job` with at most this many threads for its forks; 0 takes the cores that the process may use.
void with_threads(int threads, const std::function<void()>& job);

/// The limit set by the nearest `with_threads`, or 1 outside any.
int thread_limit();

/// Runs `task(0)` to `task(count - 1)`, and passes on the first exception. With one thread they run in order.
/// A task may not wait for another: there may be no thread free to run it.
void in_parallel(int count, const std::function<void(int)>& task);

/// The same for tasks that run until they are told to stop: `failed` is set as soon as one throws.
void in_parallel(int count, const std::function<void(int)>& task, std::atomic<bool>& failed);

inline void side_by_side(std::initializer_list<std::function<void()>> tasks) {
  in_parallel(static_cast<int>(tasks.size()), [&](int index) { tasks.begin()[index](); });
}

}  // namespace tiernet
