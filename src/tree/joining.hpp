// What it would cost to join the customers that a design leaves out.
//
// Each figure is the rise in the build cost of an extension that reroutes nothing. It includes the new links,
// facilities and trenches, and the larger types and the load costs on the way back to the source. The
// extension keeps every capacity, reach and drop, but the figure takes no account of `budget`, of
// `max_cut_load` and of the loads of rings. It is the cheapest extension that a quick search finds: a new
// solve may do better, above all for a whole district.
#pragma once

#include <optional>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

struct JoiningCosts {
  struct Customer {
    int node = 0;
    /// To join it and nobody else. None if no extension was found that keeps the limits.
    std::optional<double> alone{};
    std::optional<int> branch{};  ///< An index into `branches`; none likewise.
  };

  /// Customers whose new parts hang together, when all are joined one after another, the cheapest first. A
  /// larger type or a trench that several branches need is charged to the first that does.
  struct Branch {
    int node = 0;                            ///< Where it leaves the design.
    std::vector<int> customers{};            ///< Nodes.
    std::vector<int> links{}, facilities{};  ///< Its new parts, as indices into the lists of `extended`.
    double cost = 0;
    double load = 0;    ///< As a plain sum.
    double prizes = 0;  ///< That joining it would no longer lose.
  };

  std::vector<Customer> customers;  ///< Those left out, in the order of their nodes.
  std::vector<Branch> branches;
  /// The design with all branches. Its own parts come first, in their order. It claims no objective.
  TreeDesign extended;
};

/// The design must pass `check`. The result is the same on every run.
JoiningCosts joining_costs(const TreeProblem& problem, const TreeDesign& design);

}  // namespace tiernet::tree
