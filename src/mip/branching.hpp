#pragma once

#include <array>
#include <span>
#include <vector>

#include "mip/linear_program.hpp"

namespace tiernet::mip {

/// Reliability branching (Achterberg, Koch and Martin 2005): columns are probed until their pseudo-costs have
/// some history.
class Brancher {
 public:
  Brancher(std::span<const Column> columns, int most_probes);

  /// A column of the highest priority that is fractional at the LP's point, or -1. No rise counts for more
  /// than `room`, the distance to the cutoff.
  int choose(LinearProgram& lp, double room, const Stop& stop);
  /// Notes that moving a column by `distance`, up or down, raised the bound by `rise`.
  void learn(int column, bool up, double distance, double rise);

 private:
  struct History {
    double sum = 0;
    int count = 0;
  };

  double expected_rise(int column, bool up, double distance) const;

  int most_probes_;
  std::vector<int> priority_;  // Of the first columns: generated ones are continuous.
  std::vector<std::array<History, 2>> history_;
  std::array<History, 2> overall_;
};

/// Whether a value counts as a whole number in an LP's point.
bool is_whole(double value);

}  // namespace tiernet::mip
