// The routes of a design without their levels: a Steiner arborescence on the problem's own nodes. Every
// design contains one, so its cuts bound the trenches, and its best solution shows where to dig.
#pragma once

#include <span>
#include <vector>

#include "core/stop.hpp"
#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

class Skeleton {
 public:
  explicit Skeleton(const LimitedInstance& limited);

  /// An arc costs the least that any level pays for it, in ticks.
  const steiner::Instance& instance() const { return instance_; }
  /// The arcs of the levels that an arc stands for. A design that has the arc has one of them.
  std::span<const int> members(int arc) const { return members_[arc]; }
  /// The other way round; kNoArc for facilities, and for serving a customer who has no prize.
  int arc_of(int member) const { return arc_of_[member]; }
  /// A state that the skeleton's node stands for: for a terminal, a terminal.
  int state_of(int node) const { return state_of_[node]; }

  /// Rounded down, and capped so that sums cannot overflow.
  Cost ticks(double cost) const;
  double cost(double ticks) const { return ticks / ticks_per_unit_; }

  /// A good solution, found within about this much work for each arc. It is empty if there is none.
  std::vector<int> solve(long work_per_arc, std::uint64_t seed, const Stop& stop) const;

 private:
  steiner::Instance instance_;
  Lists members_;
  std::vector<int> arc_of_;
  std::vector<int> state_of_;
  double ticks_per_unit_ = 1;
};

}  // namespace tiernet::tree
