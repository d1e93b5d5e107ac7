// The changes that the search tries on a draft. Each starts from a state, and returns false if it does not
// apply there. The caller settles the draft and accepts the move, or rejects it, which it must also do after
// a false.
#pragma once

#include <span>
#include <vector>

#include "core/stop.hpp"
#include "tree/design/reconnector.hpp"
#include "tree/protection/ring_moves.hpp"

namespace tiernet::tree {

class Moves {
 public:
  /// The penalties are read at each move.
  Moves(Draft& draft, const Penalties& penalties, Random& random);

  /// Feeds the state another way, and opens the loop which that closes at the state or a little above it.
  bool swap_link(int state);
  /// Moves the facility that feeds the state to a site near it.
  bool shift_facility(int state);
  /// Cuts a few arcs around the state, and joins the loose branches one by one.
  bool ruin_and_rejoin(int state);
  /// Takes every customer off a small branch, and joins them one by one, or leaves them out.
  bool dissolve_branch(int state);
  /// After a move that has overloaded a part above the state, takes another branch off that part.
  bool relieve(int state);
  /// Builds a facility at the state, for a part of the area in which that lies.
  bool open_facility(int state);
  /// Shares the area in which the state lies out among its neighbours.
  bool close_facility(int state);

  /// Joins those of the states that are customers left out, in their order and whatever they are worth.
  bool expand(std::span<const int> states, const Stop& stop);
  RingMoves& rings() { return rings_; }

  /// Joins every terminal that has no arc. False if one cannot be reached, or if stopped.
  bool complete(const Stop& stop);
  /// The centres and the states around them, nearest first and up to `count` in all. It holds until the next
  /// call or move.
  std::span<const int> neighbourhood(std::span<const int> centres, int count);
  /// A random one of the children whose links could turn round, by their size; kNoState if there is none.
  int child_by_size(int state);

 private:
  const LimitedArc& arc_into(int state) const { return limited_.arc(draft_.arc_into(state)); }
  int any_way_into(int state);
  int facility_arc_into(int state) const;
  /// The state at which the state's level begins.
  int area_top(int state) const;
  bool can_turn(int state) const { return arc_into(state).reverse != kNoArc; }
  void cut(int state);
  void cut_trench(int state);
  void strip(int state);
  bool rejoin(Reconnection how);

  Draft& draft_;
  const LimitedInstance& limited_;
  Random& random_;
  Reconnector reconnector_;
  RingMoves rings_;
  std::vector<int> root_way_;  // By state: an arc from the root, if it has one.
  std::vector<int> loose_;
  std::vector<int> near_;
  Marks is_near_;
};

}  // namespace tiernet::tree
