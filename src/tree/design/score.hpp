#pragma once

namespace tiernet::tree {

/// What a design costs, and by how much it breaks each kind of limit.
struct Score {
  double cost = 0;
  double overload = 0;   ///< Load beyond the largest size, added up over the parts.
  double overreach = 0;  ///< The length of the links that lie beyond the reach of their farthest customer.
  double overdrop = 0;   ///< In shares of the limit, added up over the sources and facilities.
  int conflicts = 0;     ///< Links too many under strict_tree, and branches of the trunk path.
  int faults = 0;        ///< How many of all these there are. Unlike the sums, it has no rounding.
  int facilities = 0;

  void add(const Score& other, int sign) {
    cost += sign * other.cost;
    overload += sign * other.overload;
    overreach += sign * other.overreach;
    overdrop += sign * other.overdrop;
    conflicts += sign * other.conflicts;
    faults += sign * other.faults;
    facilities += sign * other.facilities;
  }
};

/// What the search charges for a unit of each.
struct Penalties {
  double overload = 0;
  double overreach = 0;
  double overdrop = 0;
  double conflict = 0;

  Penalties times(double factor) const {
    return {factor * overload, factor * overreach, factor * overdrop, factor * conflict};
  }
  double value(const Score& score) const {
    if (score.faults == 0) return score.cost;
    return score.cost + overload * score.overload + overreach * score.overreach + overdrop * score.overdrop +
           conflict * score.conflicts;
  }
};

}  // namespace tiernet::tree
