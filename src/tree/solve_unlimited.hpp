#pragma once

#include <functional>

#include "core/stop.hpp"
#include "tree/cost_scale.hpp"

namespace tiernet::tree {

struct Findings {
  std::function<void(TreeDesign, double cost)> on_design;  ///< Each is better than the last.
  std::function<void(double)> on_bound;
};

/// Solves a problem with no limits, sizes or trenches, as a Steiner arborescence.
void solve_unlimited(const TreeProblem& problem, const CostScale& scale, std::uint64_t seed,
                     const TreeDesign* start, const Findings& findings, const Stop& stop);

}  // namespace tiernet::tree
