#pragma once

#include <algorithm>

#include "tree/goals/terms.hpp"

namespace tiernet::tree {

/// What some parts cost to build, and by how much they break each kind of limit.
struct Charge {
  double cost = 0;
  double overload = 0;   ///< Load beyond the largest size, added up over the parts.
  double overreach = 0;  ///< The length of the links that lie beyond the reach of their farthest customer.
  double overdrop = 0;   ///< In shares of the limit, added up over the sources and facilities.
  double exposure = 0;   ///< About the cost of the links that carry more than max_cut_load outside any ring.
  int conflicts = 0;     ///< Links too many under strict_tree, and branches of the trunk path.
  int faults = 0;        ///< How many of all these there are. Unlike the sums, it has no rounding.
  int facilities = 0;

  void add(const Charge& other, int sign) {
    cost += sign * other.cost;
    overload += sign * other.overload;
    overreach += sign * other.overreach;
    overdrop += sign * other.overdrop;
    exposure += sign * other.exposure;
    conflicts += sign * other.conflicts;
    faults += sign * other.faults;
    facilities += sign * other.facilities;
  }
};

/// The same for a whole design, with the customers whom it leaves out.
struct Score : Charge {
  double lost_prizes = 0;
  double lost_load = 0;

  double objective() const { return cost + lost_prizes; }
};

/// What the search is after.
struct Aim {
  Terms terms{};
  Allowance allowance{};  ///< If it is not set, the terms alone stand for it.
  /// At 0, what is left of the allowance is worth what the terms say. At 1 it is worth nothing, and designs
  /// that keep the allowance rank by their objective.
  double strictness = 0;

  double overspend(const Score& score) const { return std::max(0.0, score.cost - allowance.money); }
  double shortfall(const Score& score) const { return std::max(0.0, score.lost_load - allowance.lost_load); }
  int faults(const Score& score) const {
    return score.faults + static_cast<int>(score.cost > allowance.money) +
           static_cast<int>(score.lost_load > allowance.lost_load);
  }
  /// Without any penalty.
  double value(const Score& score) const {
    double value = score.cost + terms.worth(score.lost_prizes, score.lost_load);
    if (allowance.money != kNoLimit)
      value += strictness * (1 - terms.prize_share) * std::max(0.0, allowance.money - score.cost);
    if (allowance.lost_load != kNoLimit)
      value += strictness * terms.load_worth * std::max(0.0, allowance.lost_load - score.lost_load);
    return value;
  }
};

/// What the search charges for a unit of each fault.
struct Penalties {
  double overload = 0;
  double overreach = 0;
  double overdrop = 0;
  double exposure = 0;
  double conflict = 0;
  double overspend = 0;
  double shortfall = 0;
  Aim aim{};

  Penalties times(double factor) const {
    return {factor * overload, factor * overreach, factor * overdrop,  factor * exposure,
            factor * conflict, factor * overspend, factor * shortfall, aim};
  }
  double value(const Score& score) const {
    if (aim.faults(score) == 0) return aim.value(score);
    return aim.value(score) + overload * score.overload + overreach * score.overreach +
           overdrop * score.overdrop + exposure * score.exposure + conflict * score.conflicts +
           overspend * aim.overspend(score) + shortfall * aim.shortfall(score);
  }
};

}  // namespace tiernet::tree
