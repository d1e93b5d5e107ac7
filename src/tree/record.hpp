#pragma once

#include <mutex>
#include <optional>

#include "core/monitor.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// The best design and bound of a solve. Every design that it keeps has passed `check`. Any thread may call
/// it.
class Record {
 public:
  Record(const TreeProblem& problem, Monitor& monitor) : problem_(problem), monitor_(monitor) {}

  /// Returns the design's cost if it passes `check`, and keeps it if it is the cheapest so far.
  std::optional<double> offer(TreeDesign design);
  /// For a design that a solver holds to be valid: throws std::logic_error if it is not.
  void add(TreeDesign design);
  /// An infinite bound says that there is no design.
  void offer_bound(double bound);

  /// The best design, with its status, objective and bound.
  TreeDesign result(bool whole_costs) const;

 private:
  void keep(TreeDesign design, double objective);

  const TreeProblem& problem_;
  Monitor& monitor_;
  mutable std::mutex mutex_;
  TreeDesign best_;
  double bound_ = 0;
};

}  // namespace tiernet::tree
