// The `mesh` problem: which links to build for the demands, and their routes. See docs/mesh.md.
#pragma once

#include "tiernet/network.hpp"

namespace tiernet {

struct MeshNode {
  std::string id;
  std::optional<double> x, y;
  std::optional<int> group;  ///< Every node has one, or none has.
  double hub_cost = 0;       ///< Paid if the node is its group's hub.
};

struct MeshEdge {
  int from = 0;
  int to = 0;
  double cost = 0;
  double unit_cost = 0;
  double capacity = kNoLimit;  ///< For both directions together.
  std::string id;              ///< May be empty.
};

struct MeshSpec {
  std::string name;
  std::vector<MeshNode> nodes;
  std::vector<MeshEdge> edges;
  std::vector<std::string> groups;  ///< Their names. Each has a node.
  std::vector<Demand> demands;      ///< Between groups if there are any, else between nodes.
  bool splittable = true;
};

using MeshProblem = Validated<MeshSpec>;
template <>
MeshProblem::Validated(MeshSpec spec);

struct MeshDesign : Outcome {
  std::vector<Link> links;
  std::vector<int> hubs;      ///< One node of each group.
  std::vector<Route> routes;  ///< A demand with no volume, or with equal ends, needs none.
};

/// The cheapest design found within the options' limits, with a proved bound. It has passed `check`.
MeshDesign solve(const MeshProblem& problem, const SolveOptions& options = {});

/// Prices a design and lists every rule that it breaks. It shares no code with the solver.
CheckResult check(const MeshProblem& problem, const MeshDesign& design);

}  // namespace tiernet
