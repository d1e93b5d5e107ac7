// A design under search. It may break limits, and knows its score after every change.
//
// Each state sums up the branch below it, and is recomputed from its children. A change therefore climbs only
// until a state comes out as it was: for a branch that moves, where its old and its new route meet.
//
// A spare arc marks both its ends with a random key, and a branch keeps the exclusive or of the keys in it.
// That is its *cover*. It is 0 unless a spare arc leads out of the branch, so that its link lies in a ring.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "graph/heap.hpp"
#include "graph/marks.hpp"
#include "tree/design/drop_front.hpp"
#include "tree/design/score.hpp"
#include "tree/limits/layout.hpp"

namespace tiernet::tree {

inline constexpr int kNoState = -1;

class Draft {
 public:
  /// Levels beyond this many different rules of simultaneity are searched with plain sums, which are safe.
  static constexpr int kMostRules = 3;
  static constexpr int kAnySize = std::numeric_limits<int>::max();

  /// What the customers of a branch draw.
  struct Demand {
    double sum = 0;
    /// By rule: the sum of powers, or the norm where that could overflow.
    std::array<double, kMostRules> terms{};
  };

  struct Branch {
    int arc = kNoArc;    ///< Into the state at its top.
    int size = 0;        ///< Its states.
    int spare = kNoArc;  ///< A spare arc into the state at its top. Its reverse is noted at the other end.
    std::uint32_t cover = 0;
    bool is_blocked = false;  ///< A one-way link keeps the cover from reaching the state above.
    bool serves = false;      ///< It holds a terminal.
    Demand demand;
    double far = -kNoLimit;  ///< The length of this level's links to its farthest customer, with its own arc.
    Charge own;              ///< Of its own arc and its half of a spare one, without shared trenches.
  };

  /// It starts with no arcs.
  explicit Draft(const LimitedInstance& limited);

  const LimitedInstance& limited() const { return limited_; }
  const Score& score() const { return score_; }
  const Branch& branch(int state) const { return branches_[state]; }
  int arc_into(int state) const { return branches_[state].arc; }
  int parent(int state) const { return family_[state].parent; }
  int first_child(int state) const { return family_[state].first_child; }
  int next_sibling(int state) const { return family_[state].next; }
  bool has_one_child(int state) const {
    return first_child(state) != kNoState && next_sibling(first_child(state)) == kNoState;
  }
  /// It has an arc, or is the top of a branch that has been cut off.
  bool is_taken(int state) const {
    return state == kRoot || arc_into(state) != kNoArc || first_child(state) != kNoState || is_pinned(state);
  }
  /// It is the end of a spare arc, and so stays although it may serve nobody.
  bool is_pinned(int state) const { return branches_[state].spare != kNoArc; }
  bool is_spare(int arc) const { return branches_[limited_.arc(arc).head].spare == arc; }
  /// For a taken state of a settled draft.
  bool lies_below(int state, int top) const;
  /// Fills `states` with the top and all states below it, each after its parent.
  void list_branch(int top, std::vector<int>& states) const;
  bool is_dug(int trench) const { return trench_uses_[trench] > 0; }
  /// Of the arc into a state. A trench counts towards the link that is alone in it, or else the highest
  /// level.
  double own_cost(int state) const;
  /// How many of the arc's groups have an arc already.
  int conflicts_of(int arc) const;
  /// For an arc that is in use: whether it shares a group with another.
  bool is_in_conflict(int arc) const;
  Layout layout() const;
  long work() const { return work_; }
  void add_work(long amount) { work_ += amount; }

  Demand joined(Demand one, const Demand& other) const;
  /// The load of a part of this catalogue.
  double load(int catalogue, const Demand& demand) const;

  /// Gives the state another arc, or none. Changes are cheapest from the bottom up.
  void hang(int state, int arc);
  /// Removes the state and those above it, for as long as they serve nothing.
  void prune(int state);
  /// Each state but the root ends one spare arc at most.
  bool may_be_spare(int arc) const;
  /// What a link would cost as a part of a ring that carries nothing.
  double spare_cost(int arc) const;
  /// False unless it may be one.
  bool add_spare(int arc);
  /// Leaves its ends where they are.
  void lift_spare(int arc);
  /// Removes the spare arc at the state, if there is one, and prunes both its ends.
  void remove_spare(int state);
  /// The states that the move at hand has taken or given up.
  std::vector<int> moved_states() const;
  /// Visits the states that it has changed in any way.
  template <class Visit>
  void for_each_touched(const Visit& visit) const {
    for (const Saved& saved : move_.entries) visit(saved.state);
  }
  /// Brings the branches of up to `size` states up to date. The score holds only once all are.
  void settle(int size = kAnySize);
  /// Ends a move, which must be settled.
  void accept();
  void reject();

  /// The accepted moves since the last checkpoint can be taken back together.
  void checkpoint();
  void return_to_checkpoint();

  /// Starts afresh from those of the arcs that hang from the root and lead to a terminal or a spare arc.
  void start_from(const Layout& layout);
  /// Drops are followed only on the levels where they have been seen to matter.
  void follow_binding_drops();
  /// The links in rings are priced as if each had to hold this load. At first it is that of all customers.
  void set_ring_load(double load);
  /// Whether recomputing everything gives the same score. For assertions and tests.
  bool is_consistent() const;

 private:
  struct Relatives {
    int parent = kNoState;
    int first_child = kNoState;
    int next = kNoState;
    int previous = kNoState;
  };
  struct Saved {
    int state;
    Branch branch;
    DropFront front;
  };
  struct Journal {
    Marks has;
    std::vector<Saved> entries;
    Score score;
  };

  void find_rules();
  void save(int state);
  void restore(Journal& journal);
  void relink(int state, int arc);
  void count_use(int arc, int change);
  void count_trench(int arc, int change);
  void count_groups(int arc, int change);
  void exempt(int state, bool is_idle);
  void repin(int state, int spare);
  void pin(int state, int spare);
  void store(int state, const Branch& branch, const DropFront& front);
  void mark_stale(int state);
  void refresh(int state);
  Branch recomputed(int state, DropFront& front) const;
  void charge_limits(const LimitedArc& arc, Branch& branch, DropFront& front) const;
  void charge_protection(Branch& branch) const;
  void recompute_all();

  const LimitedInstance& limited_;
  std::vector<LoadRule> rules_;
  std::vector<int> rule_of_;  // By catalogue: an index into `rules_`, or -1 for a plain sum.
  std::vector<char> feels_load_;
  double largest_load_ = 0;
  double least_overload_ = 0;  // Added to each. The search would otherwise settle for many tiny ones.
  double least_exposure_ = 0;
  std::vector<Demand> own_demand_;  // By terminal, from the first.
  int first_terminal_;
  std::vector<DropRates> drop_rates_;  // By level, like the next.
  std::vector<char> follows_drop_;
  double most_cut_load_;
  double ring_load_ = 0;

  std::vector<Branch> branches_;
  std::vector<DropFront> fronts_;
  std::vector<Relatives> family_;
  std::vector<int> trench_uses_;
  std::vector<int> group_uses_;
  std::vector<char> is_exempt_;  // By state. An idle link will be a spare one, which counts in no group.
  Score score_;

  std::vector<char> is_stale_;
  std::vector<int> rehung_;
  Heap<int> stale_;  // By size, so that children come before their parents.
  Journal move_;
  Journal since_checkpoint_;
  long work_ = 0;
};

}  // namespace tiernet::tree
