#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "tree/limits/limited_instance.hpp"
#include "tree/record.hpp"

namespace tiernet::tree {

/// The record of a solve, with the arcs of its best design. Any thread may call it.
class BestDesign {
 public:
  BestDesign(const LimitedInstance& limited, Record& record) : limited_(limited), record_(record) {}

  Record& record() const { return record_; }
  /// Keeps the design if it passes `check` and is the cheapest so far. Returns its cost if it passes.
  std::optional<double> offer(const TreeDesign& design);
  /// Empty while there is no design.
  std::vector<int> arcs() const;
  /// Of those arcs; infinite while there are none.
  double cost() const { return cost_; }

 private:
  const LimitedInstance& limited_;
  Record& record_;
  mutable std::mutex mutex_;
  std::vector<int> arcs_;
  std::atomic<double> cost_ = kNotAllowed;
};

}  // namespace tiernet::tree
