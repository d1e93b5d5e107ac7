// Looks for designs: it tries several first drafts, goes on with the best, and offers every improvement.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "tree/design/annealer.hpp"
#include "tree/goals/goal_search.hpp"
#include "tree/limits/best_design.hpp"
#include "tree/limits/worker.hpp"

namespace tiernet::tree {

class Designer final : public Worker {
 public:
  /// `routes` are arcs along which to dig, on any level, and must outlive this. `start` is an earlier design,
  /// or empty.
  Designer(const LimitedInstance& limited, BestDesign& best, std::span<const int> routes, Layout start,
           Random random);

  long advance(long work, const Stop& stop) override;
  double promise() const override;
  bool is_tired() const override;
  /// The best that it has, which may break limits.
  std::optional<TreeDesign> attempt() const;

 private:
  void list_starts(std::span<const int> routes, Layout earlier);
  void try_next_start(const Stop& stop);
  bool straighten(const Stop& stop);
  bool catch_up(const Stop& stop);
  void recombine(const Stop& stop);
  void pursue_goals(long steps, const Stop& stop);
  void review_ring_load();
  void publish();

  const LimitedInstance& limited_;
  BestDesign& best_;
  std::vector<std::function<Layout(const Stop&)>> starts_;  // Each gives a first draft.
  Random random_;
  std::unique_ptr<BranchPool> pool_;  // Null where it does not suit.
  Annealer annealer_;
  std::optional<GoalSearch> goals_;  // With a budget or a least served load.
  bool has_draft_ = false;
  double published_ = kNotAllowed;  // The draft's own objective when it was last offered.
  double checked_ = kNotAllowed;    // The least that `check` has made of any.
  long work_at_last_gain_ = 0;
  long work_at_last_recombining_ = 0;
  double cost_at_last_gain_ = kNotAllowed;
  long other_work_ = 0;
};

}  // namespace tiernet::tree
