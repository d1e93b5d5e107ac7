// A budget and a least served load concern a whole design. The search and the bound put a price on each
// instead, which changes what a customer is worth.
#pragma once

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// What it costs to leave a customer out, in money that is spent on building.
struct Terms {
  double prize_share = 1;  ///< Below 1 while a budget makes money scarce.
  double load_worth = 0;   ///< Above 0 while a least served load asks for customers who do not pay.

  double worth(double prize, double load) const { return prize_share * prize + load_worth * load; }
};

/// The two limits, as the most of something.
struct Allowance {
  double money = kNoLimit;
  double lost_load = kNoLimit;

  bool is_set() const { return money != kNoLimit || lost_load != kNoLimit; }
};

inline bool has_goals(const TreeProblem& problem) {
  return problem.goals().budget != kNoLimit || problem.goals().min_served_load > 0 || problem.is_protected();
}

/// What a design may take and still pass `check`.
Allowance allowance_of(const TreeProblem& problem);
/// At least what `check` allows, for bounds.
Allowance widened_allowance(const TreeProblem& problem);

}  // namespace tiernet::tree
