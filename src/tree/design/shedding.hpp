// Leaves out whole branches, those first that are worth least for what they cost. Moves of single customers
// cannot do that: each alone saves no more than their own last link.
#pragma once

#include <span>
#include <vector>

#include "tree/design/draft.hpp"

namespace tiernet::tree {

class Shedder {
 public:
  explicit Shedder(Draft& draft);

  /// Sheds the branches that lie wholly among the states, for as long as that lowers the draft's value. The
  /// draft must be settled, and is again afterwards. Returns whether it has changed.
  bool shed(std::span<const int> states, const Penalties& penalties);
  /// The same for all states.
  bool shed(const Penalties& penalties);

 private:
  struct Account {
    double saving = 0;
    double worth = 0;  // Infinite if the branch must stay.
  };

  void add_up(const Terms& terms);
  bool shed_round(const Penalties& penalties);
  void leave_out(int top);

  Draft& draft_;
  const LimitedInstance& limited_;
  std::vector<int> states_;
  std::vector<Account> accounts_;
  Marks has_account_;
  Marks has_changed_;
  std::vector<std::pair<double, int>> ranked_;
  std::vector<int> above_;
  std::vector<int> below_;
};

}  // namespace tiernet::tree
