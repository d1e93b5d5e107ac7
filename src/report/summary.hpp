#pragma once

#include <string>

#include "tiernet/tree.hpp"

namespace tiernet {

std::string status_line(Status status);

/// For a terminal: status, cost, bound, gap and time, or why there is no design.
std::string outcome_summary(const Outcome& design, const std::string& before_cost = "");

/// The same, with the build cost and the lost prizes apart if there are any, and then the cost by level.
std::string text_summary(const TreeProblem& problem, const TreeDesign& design);

struct CostRow {
  std::string label;
  std::size_t count = 0;
  double cost = 0;

  void add(double amount, std::size_t items = 1) {
    count += items;
    cost += amount;
  }
};

/// What the design builds and what that costs, and last the customers left out, if any. Its indices must be
/// in range.
std::vector<CostRow> cost_rows(const TreeProblem& problem, const TreeDesign& design);

std::string cost_table(const std::vector<CostRow>& rows);

/// A gap as a percentage that shows a real gap, however small, as more than zero.
std::string display_gap(double gap);

}  // namespace tiernet
