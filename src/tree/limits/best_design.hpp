#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "tree/limits/layout.hpp"
#include "tree/record.hpp"

namespace tiernet::tree {

/// The record of a solve, with the layout of its best design. Any thread may call it.
class BestDesign {
 public:
  BestDesign(const LimitedInstance& limited, Record& record) : limited_(limited), record_(record) {}

  Record& record() const { return record_; }
  /// Keeps the design if it passes `check` and is the cheapest so far. Returns its cost if it passes.
  std::optional<double> offer(const TreeDesign& design);
  /// A bound that no design within the budget could reach proves that there is none.
  void offer_bound(double bound);
  /// Empty while there is no design.
  Layout layout() const;
  /// Infinite while there is no design.
  double cost() const { return cost_; }

 private:
  const LimitedInstance& limited_;
  Record& record_;
  mutable std::mutex mutex_;
  Layout layout_;
  std::atomic<double> cost_ = kNotAllowed;
};

}  // namespace tiernet::tree
