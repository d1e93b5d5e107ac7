#include "tree/limits/turns.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <vector>

#include "core/parallel.hpp"

namespace tiernet::tree {
namespace {

constexpr long kShortestTurn = 200'000;
constexpr long kLongestTurn = 200'000'000;

struct Account {
  Worker* worker;
  long work = 0;
  double debt = 0;  // Its work, each turn's divided by its promise.
  bool is_free = true;
  bool is_tired = false;
};

}  // namespace

void take_turns(std::span<Worker* const> workers, int threads, const Stop& stop) {
  std::vector<Account> accounts;
  for (Worker* worker : workers) accounts.push_back({worker});
  std::mutex mutex;
  std::atomic<bool> is_over = false;
  const auto claim = [&]() -> Account* {
    Account* next = nullptr;
    for (Account& account : accounts) {
      if (account.is_free && (next == nullptr || account.debt < next->debt)) next = &account;
    }
    if (next != nullptr) next->is_free = false;
    return next;
  };
  const auto work = [&](int /*thread*/) {
    const Stop own(stop.remaining(), [&] { return is_over || stop.requested(); });
    std::unique_lock lock(mutex);
    while (!own.requested()) {
      Account* const account = claim();
      if (account == nullptr) return;
      lock.unlock();
      long done = 0;
      with_threads(1, [&] {
        done = account->worker->advance(std::clamp(account->work / 2, kShortestTurn, kLongestTurn), own);
      });
      const double promise = account->worker->promise();
      const bool is_tired = promise == 0 || account->worker->is_tired();
      lock.lock();
      account->is_tired = is_tired;
      if (!std::isfinite(stop.remaining()) && std::ranges::all_of(accounts, &Account::is_tired))
        is_over = true;
      account->work += done;
      account->is_free = promise > 0;
      if (promise > 0) account->debt += static_cast<double>(std::max(done, 1L)) / promise;
    }
  };
  in_parallel(threads, work, is_over);
}

}  // namespace tiernet::tree
