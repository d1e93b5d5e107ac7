#pragma once

#include "tree/goals/terms.hpp"

namespace tiernet::tree {

/// A bound on a problem whose customers are worth what the terms say, and which has neither a budget B nor a
/// most load A that may be left out. It gives a bound for every B and A. With a prize share s from 0 to 1 and
/// a load worth w, every design within both limits has
///
///   s * objective  >=  (build cost + what its lost customers are worth) - (1 - s) * B - w * A.
struct Tangent {
  Terms terms{};
  double bound = 0;

  double bound_within(const Allowance& allowance) const {
    double rest = bound;
    if (terms.prize_share < 1) rest -= (1 - terms.prize_share) * allowance.money;
    if (terms.load_worth > 0) rest -= terms.load_worth * allowance.lost_load;
    return rest / terms.prize_share;
  }
};

}  // namespace tiernet::tree
