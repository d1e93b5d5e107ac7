// The `ring` problem: one simple cycle through chosen nodes, or none. See docs/ring.md.
#pragma once

#include "tiernet/network.hpp"

namespace tiernet {

struct RingNode {
  std::string id;
  std::optional<double> x, y;
  double revenue = 0;  ///< May be negative.
  bool required = false;
  std::optional<int> group;
};

struct RingEdge {
  int from = 0;
  int to = 0;
  double cost = 0;               ///< May be negative.
  std::optional<double> length;  ///< The cost, if not given.
  std::string id;                ///< May be empty.
};

enum class PerGroup { exactly_one, at_least_one };

struct RingSpec {
  std::string name;
  std::vector<RingNode> nodes;
  std::vector<RingEdge> edges;
  std::vector<Pair> pairs;
  std::vector<std::string> groups;  ///< Their names. Each has a node.
  PerGroup per_group = PerGroup::exactly_one;
  int min_nodes = 0;
  std::optional<int> max_nodes;
  double max_length = kNoLimit;
  std::optional<double> min_revenue;
};

using RingProblem = Validated<RingSpec>;
template <>
RingProblem::Validated(RingSpec spec);

struct RingDesign : Outcome {
  std::vector<Link> links;  ///< `solve` lists them in order round the ring. None is the empty ring.
};

/// The cheapest design found within the options' limits, with a proved bound. It has passed `check`.
RingDesign solve(const RingProblem& problem, const SolveOptions& options = {});

/// Prices a design and lists every rule that it breaks. It shares no code with the solver.
CheckResult check(const RingProblem& problem, const RingDesign& design);

}  // namespace tiernet
