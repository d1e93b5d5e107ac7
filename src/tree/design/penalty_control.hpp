// What the search pays for broken limits. Each penalty rises while its limit is broken and falls while it is
// kept, so the search stays near the limits, where the good designs are.
#pragma once

#include "core/random.hpp"
#include "tree/design/draft.hpp"

namespace tiernet::tree {

class PenaltyControl {
 public:
  explicit PenaltyControl(const LimitedInstance& limited);

  /// What a design costs for each customer. Temperatures and penalties are stated in it.
  double unit_cost() const { return unit_cost_; }
  /// About what it costs to mend a unit of each fault.
  const Penalties& usual() const { return usual_; }
  /// So high that a design with fewer faults is all but always the better.
  Penalties severe() const { return usual_.times(severity_); }
  /// Those of the moment. The reference stays valid.
  const Penalties& current() const { return current_; }

  void aim_at(const Aim& aim) { usual_.aim = current_.aim = aim; }
  /// Takes the units from a draft, and makes the current penalties severe.
  void measure(const Draft& draft);
  /// For when faults outlast a round of episodes.
  void harden();

  void begin_episode(const Score& outset, Random& random);
  /// `progress` runs from 0 to 1. `pace` is less than 1 where the episode has many calls.
  void steer(const Score& score, double progress, double pace);
  /// Lets later episodes begin nearer to the current penalties.
  void remember();

 private:
  double unit_cost_ = 1;
  double severity_;
  Penalties usual_;
  Penalties remembered_;
  Penalties current_;
  Score outset_;
  double floor_ = 0;  // In this episode, as a share of the usual penalties.
};

/// Between the two, with every factor equally likely.
inline double log_uniform(Random& random, double low, double high) {
  return low * std::pow(std::max(high / low, 1.0), random.uniform());
}

}  // namespace tiernet::tree
