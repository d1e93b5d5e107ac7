// The `protection` problem: spare capacity on cycles, so that traffic survives the failure of any one link.
// See docs/protection.md.
#pragma once

#include "tiernet/network.hpp"

namespace tiernet {

struct ProtectionNode {
  std::string id;
  std::optional<double> x, y;
};

struct ProtectionEdge {
  int from = 0;
  int to = 0;
  double unit_cost = 1;
  double working = 0;  ///< Traffic already routed on the link.
  std::string id;      ///< May be empty.
};

enum class Routing { joint, shortest };
enum class Scheme { p_cycle, ring };

struct ProtectionSpec {
  std::string name;
  std::vector<ProtectionNode> nodes;
  std::vector<ProtectionEdge> edges;
  std::vector<Demand> demands;  ///< In whole units.
  Routing routing = Routing::joint;
  Scheme scheme = Scheme::p_cycle;
  std::optional<int> max_cycle_links;
};

using ProtectionProblem = Validated<ProtectionSpec>;
template <>
ProtectionProblem::Validated(ProtectionSpec spec);

struct Cycle {
  std::vector<int> edges;  ///< In order round the cycle.
  double copies = 0;       ///< A whole number.
};

/// The capacities that the routes and cycles put on a link.
struct ProtectedLink : Link {
  double working = 0;
  double spare = 0;
};

struct ProtectionDesign : Outcome {
  std::vector<Cycle> cycles;
  std::vector<Route> routes;
  std::vector<ProtectedLink> links;  ///< Those with any capacity. A planner's own design may leave them out.
  /// A yardstick: the least that spare capacity could cost if all traffic were routed anew after a failure.
  std::optional<double> rerouting_spare_cost;
};

/// The cheapest design found within the options' limits, with a proved bound. It has passed `check`.
ProtectionDesign solve(const ProtectionProblem& problem, const SolveOptions& options = {});

/// Prices a design, fails each link in turn, and lists every rule broken. It shares no code with the solver.
CheckResult check(const ProtectionProblem& problem, const ProtectionDesign& design);

}  // namespace tiernet
