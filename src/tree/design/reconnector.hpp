// Joins a branch to the rest of a draft, by a shortest path backwards through the states that are not taken.
#pragma once

#include <span>
#include <vector>

#include "core/random.hpp"
#include "tree/design/draft.hpp"

namespace tiernet::tree {

struct Reconnection {
  /// How many of the branch's states may become its new top. The links above that one turn round.
  int entries = 1;
  /// The search gives up after this many states.
  int patience = Draft::kAnySize;
  /// Branches of more states than this are taken not to notice the load. They need not be settled.
  int horizon = Draft::kAnySize;
  /// Each way's cost is raised by up to this share, at random.
  double noise = 0;
  /// On what a customer is worth. If it is infinite, only those are left out who cannot be reached.
  double prize_factor = 1;
  double facility_factor = 1;
};

class Reconnector {
 public:
  Reconnector(Draft& draft, const Penalties& penalties, Random& random);

  /// Hangs a branch that has been cut off where that seems cheapest. False if there is no way.
  bool reconnect(int top, const Reconnection& how);
  /// Feeds the branch below `top` through `arc`, whose head is in the branch, from the nearest taken state
  /// outside it. The branch keeps its arc until then, so the draft must be settled. False if there is no way.
  bool reroute(int top, int arc, int patience);

 private:
  struct Label {
    double cost = 0;
    double far = 0;       // From here to the branch's farthest customer, on this level.
    int onward = kNoArc;  // Towards the branch.
  };
  // What hanging the branch from a taken state adds to the parts above.
  struct Upstream {
    double cost = 0;
    double length = 0;  // Of that state's level.
  };

  void begin(int top, const Reconnection& how);
  void add_entries();
  double cost_of(int arc) const;
  double added_cost(int state) const;
  Upstream upstream(int state);
  void follow(int arc, const Label& from);
  void search();
  void build_best_way();

  Draft& draft_;
  const LimitedInstance& limited_;
  const Penalties& penalties_;
  Random& random_;

  int top_ = kNoState;
  Reconnection how_;
  bool weighs_upstream_ = false;
  std::vector<double> unit_cost_;  // By catalogue, for the branch's load. So is the next.
  std::vector<double> overload_cost_;
  std::vector<Label> labels_;
  Marks labelled_;
  std::vector<Upstream> upstream_;
  Marks has_upstream_;
  Heap<double> heap_;
  std::vector<int> scratch_;
  double best_cost_ = 0;
  int best_arc_ = kNoArc;
};

}  // namespace tiernet::tree
