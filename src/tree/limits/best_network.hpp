#pragma once

#include <atomic>
#include <mutex>
#include <vector>

#include "tree/limits/limited_instance.hpp"
#include "tree/record.hpp"

namespace tiernet::tree {

/// The best design under limits as arcs, and the bound in ticks. It passes both on to the record. Any thread
/// may call it.
class BestNetwork {
 public:
  BestNetwork(const LimitedInstance& limited, Record& record) : limited_(limited), record_(record) {}

  /// Keeps an arborescence that reaches every terminal if it is the cheapest so far and passes `check`.
  void offer(std::vector<int> arcs);
  void offer_bound(Cost bound);

  Cost cost() const { return cost_; }
  Cost cutoff() const { return limited_.precision().to_beat(cost_); }
  bool is_proved() const { return bound_ > cutoff(); }
  std::vector<int> arcs() const;

 private:
  const LimitedInstance& limited_;
  Record& record_;
  mutable std::mutex mutex_;
  std::vector<int> arcs_;
  std::atomic<Cost> cost_ = kInfiniteCost;
  std::atomic<Cost> bound_ = 0;
};

}  // namespace tiernet::tree
