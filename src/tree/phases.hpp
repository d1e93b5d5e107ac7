// In which year to build each part of a finished design.
#pragma once

#include <optional>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// Years count from 0. A customer who is connected in year t earns its revenue in each year from t to
/// `years` - 1, and that of year y counts (1 + `discount_rate`)^-y times.
struct PhaseTerms {
  std::vector<double> budgets;  ///< By year; the last one repeats. What is not spent carries over.
  std::vector<double> revenue;  ///< By node: what it earns in a year, 0 or more. Missing entries are 0.
  double discount_rate = 0;
  int years = 30;
  /// If true, a ring is built whole before anything is served through it, so that each year's network keeps
  /// `max_cut_load`. If false, its links are built as they are needed, and its spare links last.
  bool protects_every_year = true;
};

/// Each year's network supplies its customers and keeps every capacity, reach and drop, since all parts have
/// the types and the costs of the end state. A trunk path is built whole.
struct Phases {
  /// None for what the money of all the years does not reach.
  using Year = std::optional<int>;

  struct Total {
    double spent = 0;
    double carried_over = 0;  ///< Into the next year.
    int customers = 0;        ///< Connected in this year.
    double revenue = 0;       ///< Of all who are connected by now, not discounted.
  };

  std::vector<Year> links, spare_links, facilities;  ///< In the design's order.
  std::vector<Year> trenches;                        ///< By edge: the year of its first link or spare link.
  std::vector<Year> customers;  ///< By node. None for one that the design leaves out, too.
  std::vector<Total> totals;    ///< By year, up to the last in which anything is built.
  double discounted_revenue = 0;
  /// Proved: no schedule of this design under these terms earns more. Another design might, and the schedule
  /// is proved best only where the two figures are equal.
  double bound = 0;
};

/// The design must pass `check`. The result is the same on every run, and a town takes well under a second.
/// Throws InputError for terms that are missing, negative or not finite.
Phases plan_phases(const TreeProblem& problem, const TreeDesign& design, const PhaseTerms& terms);

}  // namespace tiernet::tree
