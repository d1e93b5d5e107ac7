// Ruin and recreate under simulated annealing, for dense graphs. Each step takes some nodes off the tour or
// forces some on, mends what the rules need, adds and drops nodes greedily, and shortens the result.
#pragma once

#include <optional>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "ring/tour.hpp"

namespace tiernet::ring {

class TourSearch {
 public:
  TourSearch(const Instance& instance, const Distances& distances, Sink& sink, std::uint64_t seed);

  /// Anneals from a new start, or now and then from the best tour.
  void run(long steps, const Stop& stop);
  /// Anneals coolly from these nodes in this order. They need not keep the rules.
  void run_from(std::span<const int> nodes, long steps, const Stop& stop);

 private:
  struct Slot {
    int after = -1;
    double weight = kNotAllowed;
  };

  void anneal(Tour tour, long steps, double heat, const Stop& stop);
  double penalised(const Tour& tour) const;
  void disturb(Tour& tour);
  void force_on(Tour& tour, int node);
  void mend(Tour& tour);
  void serve_rules(Tour& tour);
  bool drop_one(Tour& tour);
  bool add_some(Tour& tour);
  bool change_members(Tour& tour);
  Slot best_slot(const Tour& tour, int node) const;
  bool may_leave(const Tour& tour, int node) const;
  bool may_join(const Tour& tour, int node) const;

  const Instance& instance_;
  Sink& sink_;
  const Distances& distances_;
  Random random_;
  std::optional<Tour> best_;
  bool has_options_;       // Some node is neither required nor one of a group's choices.
  std::vector<int> held_;  // The step at which a node was last forced on or off.
  int step_ = 0;
  std::vector<Slot> slots_;
  std::vector<int> scratch_;
};

}  // namespace tiernet::ring
