// A design as a forest of things to build, each of which needs the one before it.
#pragma once

#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// A task is a link, a facility, a spare link, a customer's connection, or parts that are built together.
struct PhaseTasks {
  static constexpr int kStart = 0;  ///< The task that all others follow. It costs nothing.

  struct Task {
    int parent = kStart;  ///< Earlier in the list.
    double cost = 0;      ///< Without its trenches, which other tasks may need too.
    double revenue = 0;
    std::vector<int> trenches{};  ///< Indices into `trench_costs`.
  };

  PhaseTasks(const TreeProblem& problem, const TreeDesign& design, const std::vector<double>& revenue,
             bool builds_rings_whole);

  std::vector<Task> tasks;
  std::vector<double> trench_costs;
  /// The task of each part, in the design's order, and of each node's customer or else -1.
  std::vector<int> of_link, of_spare_link, of_facility, of_customer;
};

}  // namespace tiernet::tree
