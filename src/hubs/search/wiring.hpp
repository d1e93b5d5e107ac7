// Good links for one layer on given nodes, found quickly from the links that it had before. Stars, full
// layers and trees without traffic come out optimal for the guide's costs.
#pragma once

#include <span>

#include "core/random.hpp"
#include "hubs/search/guide.hpp"

namespace tiernet::hubs {

struct Join {
  int a = 0;
  int b = 0;
};

struct Wiring {
  std::vector<int> nodes;  ///< For a ring, in its order.
  std::vector<Join> joins;
  double cost = 0;  ///< Building and traffic.
};

/// One layer on some nodes. Its flows, and the joins made for it, name nodes by their place in `nodes`.
struct WiringTask {
  const GuideLayer& layer;
  std::span<const int> nodes;
  std::span<const Demand> flows;
  long effort;  ///< The work that may go into improving it for the traffic.
  Random& random;
  long& work;
  const Stop& stop;  ///< Leaves the links valid, but poorer.

  int size() const { return static_cast<int>(nodes.size()); }
  double cost(int a, int b) const { return layer.cost[nodes[a]][nodes[b]]; }
  double unit(int a, int b) const { return layer.unit[nodes[a]][nodes[b]]; }
  double price(int a, int b, double flow) const { return layer.price(nodes[a], nodes[b], flow); }
  /// The volume that ends at each node.
  std::vector<double> loads() const;
};

// Each of these takes the earlier joins as a hint, replaces them, and returns the cost.

/// The ring starts in the order of the nodes. The new joins come in the order of the new ring.
double wire_ring(const WiringTask& task, std::vector<Join>& joins);
/// For a tree or a mesh.
double wire_connected(const WiringTask& task, std::vector<Join>& joins);
double wire_full(const WiringTask& task, std::vector<Join>& joins);
/// About the best centre.
double wire_star(const WiringTask& task, std::vector<Join>& joins);

/// Where in a ring a node adds least: it goes before `place`.
struct RingSlot {
  double cost = 0;
  int place = 0;
};
RingSlot cheapest_slot(const GuideLayer& layer, std::span<const int> ring, int node, double flow);

}  // namespace tiernet::hubs
