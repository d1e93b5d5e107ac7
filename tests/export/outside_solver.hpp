// Reads an export back with another program's reader, and solves it with CBC.
#pragma once

#include "tiernet/io.hpp"

namespace tiernet {

struct Range {
  double bound = 0;
  double best = 0;
};

Range search(const Problem& problem, bool through_mps, int most_nodes);

/// Huge if there is no solution.
double optimum(const Problem& problem, bool through_mps = false);

}  // namespace tiernet
