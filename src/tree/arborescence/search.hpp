#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <vector>

#include "tree/arborescence/part.hpp"

namespace tiernet::arborescence {

/// Solves an instance by sharing the work among its independent parts, and keeps the best solution and bound
/// of the whole.
///
/// If a cheaper solution than the best exists, then the settled arcs and an optimum of each part make an
/// optimum.
class Search {
 public:
  /// Searches among the solutions that `reduction` leaves of `whole`, which must outlive it.
  Search(const Instance& whole, Reduction reduction, Precision precision, bool recombines, Random random);

  /// Offers a solution of the whole, and favours its arcs. Call it before `run`.
  void start_from(const Solution& solution);
  /// Until it is solved, or `work` has been done.
  void run(const Stop& stop, long work = std::numeric_limits<long>::max());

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
  Reduction reduction_;
  bool recombines_;
  Random random_;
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

}  // namespace tiernet::arborescence
