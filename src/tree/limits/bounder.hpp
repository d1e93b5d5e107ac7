#pragma once

#include <array>
#include <memory>
#include <optional>

#include "tree/limits/designer.hpp"
#include "tree/limits/flow_model.hpp"

namespace tiernet::tree {

/// Raises the bound under limits: by the relaxations, with more work each time, and by the exact model if the
/// problem is small enough. It passes the relaxations' solutions to the designer.
class Bounder {
 public:
  Bounder(const LimitedInstance& limited, BestNetwork& best, Designer& designer, Random random);

  /// Solves one relaxation, or searches the exact model for a while.
  void advance(const Stop& stop);
  /// Whether it has nothing left to try.
  bool is_exhausted() const;

 private:
  struct Task {
    Cost bound = 0;
    bool done = false;
  };
  // The two relaxations under one split of the costs.
  struct Pair {
    bool moves_link_cost;
    Task trench;
    Task layered;
  };

  void solve(Pair& pair, bool trench, const Stop& stop);

  const LimitedInstance& limited_;
  BestNetwork& best_;
  Designer& designer_;
  Random random_;
  std::array<Pair, 2> pairs_{{{true, {}, {}}, {false, {}, {}}}};
  std::optional<FacilityPrices> prices_;
  std::unique_ptr<FlowModel> model_;
  int turn_ = 0;
};

}  // namespace tiernet::tree
