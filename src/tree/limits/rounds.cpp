#include "tree/limits/rounds.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/parallel.hpp"

namespace tiernet::tree {
namespace {

constexpr long kLeastRound = 200'000'000;
constexpr double kShareOfOthers = 0.6;  // Of the leader's work, for all of them together at their best.

}  // namespace

void work_in_rounds(Worker& leader, std::span<Worker* const> others, const Stop& stop) {
  std::atomic<bool> failed = false;
  const Stop own(stop.remaining(), [&] { return failed || stop.requested(); });
  const auto all_are_tired = [&] {
    return leader.is_tired() && std::ranges::all_of(others, &Worker::is_tired);
  };
  // The leader sets out from a first design, so it waits for that.
  with_threads(1, [&] { others.front()->advance(1, own); });
  std::vector<double> credit(others.size(), 0);
  long round = kLeastRound;
  for (bool is_first = true; !own.requested(); is_first = false) {
    if (!std::isfinite(stop.remaining()) && all_are_tired()) return;
    std::atomic<int> busy_others = 0;
    std::atomic<bool> is_setting_up = is_first;
    const bool leader_works = leader.promise() > 0;
    long led = 0;
    const auto lead = [&] {
      if (leader_works) led = leader.advance(kLeastRound, own);
      is_setting_up = false;
      while (busy_others > 0 && leader.promise() > 0 && !own.requested()) leader.advance(1, own);
    };
    const auto follow = [&](int index) {
      Worker& worker = *others[index];
      const double share =
          leader_works ? kShareOfOthers * worker.promise() / static_cast<double>(others.size()) : 1;
      credit[index] += share * static_cast<double>(round);
      ++busy_others;
      // Setting up leaves the other threads idle.
      while ((credit[index] > 0 || is_setting_up) && !own.requested()) {
        const long done = std::max(1L, worker.advance(std::lround(std::max(credit[index], 1.0)), own));
        if (!is_setting_up) credit[index] -= static_cast<double>(done);
      }
      --busy_others;
    };
    in_parallel(
        static_cast<int>(others.size()) + 1,
        [&](int task) { task == 0 ? lead() : with_threads(1, [&] { follow(task - 1); }); }, failed);
    round = is_first ? kLeastRound : std::max(kLeastRound, led);
  }
}

}  // namespace tiernet::tree
