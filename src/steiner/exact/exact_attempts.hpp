// Decides when a dynamic programme is tried on a part, and for how long. Each gets work in proportion to what
// the part has had, and only while it looks likely to finish, so that little is lost where none does.
#pragma once

#include <optional>

#include "core/stop.hpp"
#include "steiner/dual/rows.hpp"
#include "steiner/primal/incumbent.hpp"

namespace tiernet::steiner {

class ExactAttempts {
 public:
  /// A part, as far as it has been solved.
  struct State {
    const Instance& instance;
    std::span<const Row> rows;
    Cost bound;
    Incumbent& incumbent;
    long& work;  ///< What the part has had so far. It is added to.
  };

  /// Returns a bound on every solution, and may improve the incumbent.
  Cost attempt(const State& part, const Stop& stop);
  /// The full table alone, which needs no duals. Returns the optimum, if the part has had the work to pay for
  /// it.
  std::optional<Cost> try_table(const State& part, const Stop& stop);

 private:
  double allowance_of(const State& part) const;
  void spend(const State& part, long work);
  /// Nothing unless the part is finished.
  std::optional<Cost> try_bags(const State& part, const Stop& stop);
  bool subset_search_is_due(const State& part) const;
  Cost try_subset_search(const State& part, const Stop& stop);

  long spent_ = 0;
  std::optional<Lists> bags_;
  double bag_work_ = 0;  // What the bags are likely to need.
  // The part's own work at the last subset search, and the work that it would have needed for a gap of 1.
  long searched_at_ = 0;
  double work_per_square_gap_ = 0;
};

}  // namespace tiernet::steiner
