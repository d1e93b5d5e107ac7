// Improves a draft one region at a time. An *episode* may open or close a facility, serve customers who were
// left out or lay a ring anew. It then anneals the region, and is taken back unless it finds something
// better. Judging each region alone keeps good luck in one part of a town from being lost to bad luck in
// another.
#pragma once

#include "core/stop.hpp"
#include "tree/design/branch_pool.hpp"
#include "tree/design/moves.hpp"
#include "tree/design/penalty_control.hpp"
#include "tree/design/shedding.hpp"

namespace tiernet::tree {

class Annealer {
 public:
  /// If there is a pool, the search fills it as it goes.
  Annealer(const LimitedInstance& limited, Random random, BranchPool* pool = nullptr);

  const Draft& draft() const { return draft_; }
  /// Whether the first seems the better one to go on from. A few broken limits are soon mended.
  bool prefers(const Score& one, const Score& other) const {
    return penalties_.usual().value(one) < penalties_.usual().value(other);
  }

  /// Takes what it can of the arcs, and joins the remaining terminals. False if stopped, or if it cannot.
  bool start_from(const Layout& layout, const Stop& stop);
  /// Runs episodes until the draft has done about `work` more. A draft that keeps every limit goes on doing
  /// so.
  void improve(long work, const Stop& stop);
  void follow_binding_drops() { draft_.follow_binding_drops(); }
  void set_ring_load(double load) { draft_.set_ring_load(load); }

  /// Moves the open points to where the rings carry their loads most evenly, if that costs nothing.
  void balance_rings() { moves_.rings().balance_all(); }

  /// At first it aims at the instance's terms.
  void aim_at(const Aim& aim) { penalties_.aim_at(aim); }
  const Aim& aim() const { return penalties_.usual().aim; }

  /// Leaves out the branches that are not worth their cost, and as many more as the allowance asks for.
  void shed();
  /// Serves every customer who can be reached and sheds again, unless that makes the draft worse.
  void refill(const Stop& stop);

 private:
  struct Episode {
    int centre = 0;
    int region = 0;  // States.
    long moves = 0;
    double temperature = 0;
    bool opens_facility = false;
    bool closes_facility = false;
    bool expands = false;
    bool lays_ring = false;

    bool is_plain() const { return !opens_facility && !closes_facility && !expands && !lays_ring; }
  };

  double merit() const { return penalties_.severe().value(draft_.score()); }
  int faults(const Score& score) const { return aim().faults(score); }
  int choose_centre();
  Episode plan_episode();
  void run(const Episode& episode, const Stop& stop);
  void kick(const Episode& episode, const Stop& stop);
  void expand_region(const Stop& stop);
  void lay_ring(const Episode& episode);
  void protect_again(const Score& before, double temperature);
  bool keep_if(bool applies);
  bool keep_protected_if(bool applies);
  void anneal(const Episode& episode, const Stop& stop);
  void learn_heat();
  bool make_move(int state, double temperature);
  void try_move(int state, double temperature);
  void keep_if_better();
  void take_stock();

  const LimitedInstance& limited_;
  Random random_;
  BranchPool* pool_;
  Draft draft_;
  PenaltyControl penalties_;
  Moves moves_;
  Shedder shedder_;
  bool watches_ring_loads_;  // Whether a ring could be too much for the largest type.
  double heat_;              // The usual first temperature of an episode, in unit costs.
  long work_at_last_gain_ = 0;
  long work_at_last_harvest_ = 0;
  std::vector<int> faulty_;

  // Of the episode at hand.
  std::vector<int> region_;
  Score outset_;
  bool holds_facilities_ = false;  // Whether it keeps their number, but for a plain gain.
  double best_merit_ = kNotAllowed;
  int best_faults_ = 0;
  double best_ring_overload_ = 0;
};

}  // namespace tiernet::tree
