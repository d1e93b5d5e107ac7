// Looks for designs: it tries several first drafts, goes on with the best, and offers every improvement.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "tree/design/annealer.hpp"
#include "tree/limits/best_design.hpp"
#include "tree/limits/worker.hpp"

namespace tiernet::tree {

class Designer final : public Worker {
 public:
  /// `routes` are arcs along which to dig, on any level, and must outlive this. `start` are those of an
  /// earlier design, or none.
  Designer(const LimitedInstance& limited, BestDesign& best, std::span<const int> routes,
           std::vector<int> start, Random random);

  long advance(long work, const Stop& stop) override;
  double promise() const override;
  bool is_tired() const override;
  /// The best that it has, which may break limits.
  std::optional<TreeDesign> attempt() const;

 private:
  void list_starts(std::span<const int> routes, std::vector<int> earlier);
  void try_next_start(const Stop& stop);
  bool straighten(const Stop& stop);
  void catch_up(const Stop& stop);
  void recombine(const Stop& stop);
  void publish();

  const LimitedInstance& limited_;
  BestDesign& best_;
  std::vector<std::function<std::vector<int>(const Stop&)>> starts_;  // Each gives the arcs of a first draft.
  Random random_;
  std::unique_ptr<BranchPool> pool_;  // Null where it does not suit.
  Annealer annealer_;
  bool has_draft_ = false;
  double published_ = kNotAllowed;  // The draft's own cost when it was last offered.
  double checked_ = kNotAllowed;    // What `check` then made of it.
  long work_at_last_gain_ = 0;
  long work_at_last_recombining_ = 0;
  double cost_at_last_gain_ = kNotAllowed;
  long other_work_ = 0;
};

}  // namespace tiernet::tree
