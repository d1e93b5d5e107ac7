#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <vector>

#include "steiner/search/part.hpp"

namespace tiernet::steiner {

/// Solves an instance by sharing the work among its independent parts, and keeps the best solution and bound
/// of the whole.
///
/// If a wanted solution exists, then the settled arcs and an optimum of each part make an optimum.
class Search {
 public:
  /// Searches among the solutions that `split` leaves of `whole`, which must outlive it.
  Search(const Instance& whole, Incumbent incumbent, Split split);

  /// Until it is finished, or has done `work` more.
  void run(const Stop& stop, long work = std::numeric_limits<long>::max());
  /// Says that dearer solutions are of no use.
  void lower_ceiling(Cost ceiling) { incumbent_.ceiling = std::min(incumbent_.ceiling, ceiling); }

  bool is_finished() const { return queue_.empty() || bound_ > incumbent_.exact_cutoff(); }
  const Solution& best() const { return incumbent_.best; }
  /// kInfiniteCost if there is no solution.
  Cost bound() const { return bound_; }
  long work() const { return work_; }

  /// Called when the best solution or the bound has improved.
  std::function<void()> on_improvement;

 private:
  void count(const Part& part, int sign);
  void enqueue(std::unique_ptr<Part> part);
  void admit(Split split);
  void take_turn(const Stop& stop);
  void assemble();
  void raise_bound(Cost bound);

  const Instance& whole_;
  Incumbent incumbent_;
  std::vector<std::unique_ptr<Part>> queue_;  // A heap, least work first.
  std::vector<int> settled_;                  // Arcs that were fixed, or solve a finished part.
  // Sums over the fixed arcs and all parts, finished or not.
  Cost bound_sum_ = 0;
  Cost cost_sum_ = 0;
  int parts_without_solution_ = 0;
  Cost bound_ = 0;
  long work_ = 0;
  long assembled_at_ = 0;
};

}  // namespace tiernet::steiner
