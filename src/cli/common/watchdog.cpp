#include "cli/common/watchdog.hpp"

#include <chrono>
#include <cstdlib>

#include "cli/common/process.hpp"

namespace tiernet::cli {

Watchdog::Watchdog(double patience, std::function<int()> last_words) {
  const auto watch = [this, patience, words = std::move(last_words)] {
    std::unique_lock lock(mutex_);
    while (!wake_.wait_for(lock, std::chrono::milliseconds(20), [this] { return dismissed_; })) {
      if (seconds_since_signal() > patience) std::_Exit(run_program(words));
    }
  };
  try {
    thread_ = std::thread(watch);
  } catch (const std::system_error&) {
    // With no room for a thread, the work still ends, only later.
    dismissed_ = true;
  }
}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    dismissed_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
}

}  // namespace tiernet::cli
