// Improves a draft one region at a time. An *episode* may open or close a facility, then anneals the region
// while the penalties for broken limits rise, and is taken back unless it finds something better. Judging
// each region alone keeps good luck in one part of a town from being lost to bad luck in another.
#pragma once

#include "core/stop.hpp"
#include "tree/design/branch_pool.hpp"
#include "tree/design/moves.hpp"

namespace tiernet::tree {

class Annealer {
 public:
  /// If there is a pool, the search fills it as it goes.
  Annealer(const LimitedInstance& limited, Random random, BranchPool* pool = nullptr);

  const Draft& draft() const { return draft_; }
  /// The draft's cost, and far more if it breaks a limit.
  double merit() const;
  /// Whether the first seems the better one to go on from. A few broken limits are soon mended.
  bool prefers(const Score& one, const Score& other) const { return usual_.value(one) < usual_.value(other); }

  /// Takes what it can of the arcs, and joins the remaining terminals. False if stopped, or if it cannot.
  bool start_from(std::span<const int> arcs, const Stop& stop);
  /// Runs episodes until the draft has done about `work` more. The merit never rises.
  void improve(long work, const Stop& stop);
  void follow_binding_drops() { draft_.follow_binding_drops(); }

 private:
  enum class Kick : char { none, open, close, move };
  struct Episode {
    int centre = 0;
    int region = 0;  // States.
    long moves = 0;
    double temperature = 0;
    double leniency = 1;  // The share of the usual penalties with which it starts.
    Kick kick = Kick::none;
  };

  void take_measures();
  int choose_centre();
  Episode plan_episode();
  void run(const Episode& episode, const Stop& stop);
  bool kick(Kick kind, int state);
  void steer_penalties(double progress, double pace);
  void learn_heat();
  void learn_penalties();
  void try_move(int state, double temperature);
  void keep_if_better();
  double log_uniform(double low, double high);

  const LimitedInstance& limited_;
  Random random_;
  BranchPool* pool_;
  long work_at_last_harvest_ = 0;
  Draft draft_;
  Penalties usual_;
  Penalties learnt_;  // Where the steering has lately led.
  Penalties penalties_;
  Score outset_;  // Of the episode.
  Moves moves_;
  double unit_cost_ = 1;           // Of a design, for each customer.
  double heat_ = 0.08;             // The usual first temperature of an episode, in unit costs.
  bool holds_facilities_ = false;  // Whether the episode keeps their number as it is.
  double least_penalty_ = 0;       // In the episode, as a share of the usual ones.
  double severity_;                // How many times the usual penalties the merit charges.
  double best_merit_ = kNotAllowed;
  int best_faults_ = 0;
  long work_at_last_gain_ = 0;
  std::vector<int> region_;
  std::vector<int> faulty_;
};

}  // namespace tiernet::tree
