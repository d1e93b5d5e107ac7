// The `hubs` problem: clusters with access networks, their hubs, and a backbone. See docs/hubs.md.
#pragma once

#include <array>

#include "tiernet/network.hpp"

namespace tiernet {

/// `none` is for the backbone alone, and asks for the clusters without one.
enum class Topology { star, tree, ring, full, mesh, none };

/// Indexes an edge's costs.
enum Layer { kBackbone = 0, kAccess = 1 };

struct HubsNode {
  std::string id;
  std::optional<double> x, y;
  double hub_cost = 0;      ///< May be negative.
  std::optional<bool> hub;  ///< It must be a hub, or may not be.
};

struct HubsEdge {
  int from = 0;
  int to = 0;
  std::array<double, 2> cost{};  ///< By layer. May be kNotAllowed.
  std::array<double, 2> unit_cost{};
  std::string id;  ///< May be empty.
};

struct CountRange {
  int min = 1;
  std::optional<int> max;
};

struct HubsSpec {
  std::string name;
  std::vector<HubsNode> nodes;
  std::vector<HubsEdge> edges;
  Topology backbone = Topology::mesh;
  Topology access = Topology::mesh;
  CountRange clusters;
  CountRange cluster_size;  ///< Counts the hubs.
  CountRange hubs_per_cluster{1, 1};
  std::vector<Demand> demands;
  std::vector<Pair> pairs;
};

using HubsProblem = Validated<HubsSpec>;
template <>
HubsProblem::Validated(HubsSpec spec);

struct Cluster {
  std::vector<int> nodes;  ///< With the hubs.
  std::vector<int> hubs;
};

struct HubsLink : Link {
  Layer layer = kBackbone;
};

struct HubsDesign : Outcome {
  std::vector<Cluster> clusters;
  std::vector<HubsLink> links;
};

/// The cheapest design found within the options' limits, with a proved bound. It has passed `check`.
HubsDesign solve(const HubsProblem& problem, const SolveOptions& options = {});

/// Prices a design and lists every rule that it breaks. It shares no code with the solver.
CheckResult check(const HubsProblem& problem, const HubsDesign& design);

}  // namespace tiernet
