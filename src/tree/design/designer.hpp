// Looks for designs: it tries several first drafts, goes on with the best, and offers every improvement.
#pragma once

#include <vector>

#include "tree/design/annealer.hpp"
#include "tree/limits/best_design.hpp"
#include "tree/limits/worker.hpp"

namespace tiernet::tree {

class Designer final : public Worker {
 public:
  /// `routes` are arcs along which to dig, on any level. `start` are those of an earlier design, or none.
  Designer(const LimitedInstance& limited, BestDesign& best, std::vector<int> routes, std::vector<int> start,
           Random random);

  long advance(long work, const Stop& stop) override;
  double promise() const override;
  /// The best that it has, which may break limits.
  std::optional<TreeDesign> attempt() const;

 private:
  void try_next_start(const Stop& stop);
  void try_start(std::span<const int> arcs, const Stop& stop);
  void catch_up(const Stop& stop);
  void publish();

  const LimitedInstance& limited_;
  BestDesign& best_;
  std::vector<int> routes_;
  std::vector<int> start_;
  Random random_;
  Annealer annealer_;
  bool has_draft_ = false;
  int starts_ = 0;
  double published_ = kNotAllowed;  // The draft's own cost when it was last offered.
  double checked_ = kNotAllowed;    // What `check` then made of it.
  long work_at_last_gain_ = 0;
  long other_work_ = 0;
};

}  // namespace tiernet::tree
