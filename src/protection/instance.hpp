// A protection problem as the solver sees it. Edges keep their numbers; those on no allowed cycle can carry
// nothing, and have an infinite cost.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "graph/commodities.hpp"
#include "tiernet/protection.hpp"

namespace tiernet::protection {

struct Instance {
  /// Throws InputError if the problem is too large.
  explicit Instance(const ProtectionSpec& spec);

  bool usable(int edge) const { return cost[edge] != kNotAllowed; }
  /// The same with every demand on a cheapest path, as given traffic.
  Instance with_shortest_routes() const;
  /// The working traffic on each link, with these routes besides the given traffic.
  std::vector<double> loads(const std::vector<Route>& routes) const;
  /// No link needs to carry more.
  double most_load() const;

  UndirectedGraph graph;
  std::vector<double> cost;
  std::vector<double> working;  ///< Given, and that of `fixed_routes`.
  std::vector<Route> fixed_routes;
  std::vector<Commodity> commodities;  ///< What is left to route.
  bool protects_chords;
  int max_links;
  std::vector<std::vector<int>> shortest_cycle;  ///< Through each usable edge, by links.
};

/// Why there is no design; empty if there is one.
std::vector<std::string> obstacles(const ProtectionSpec& spec, const Instance& instance);

/// A bound that needs no LP: the cycles through a node cost at least its two cheapest links, and each copy
/// protects only so much of the traffic at that node.
double node_bound(const Instance& instance);

struct Candidate {
  Candidate(const Instance& instance, std::vector<int> links);
  std::vector<int> edges;   ///< In order.
  std::vector<int> chords;  ///< Those that it protects.
  double cost = 0;
};

/// Cycles, each once.
class CyclePool {
 public:
  /// Starts with the shortest cycles, which can protect any traffic.
  explicit CyclePool(const Instance& instance);

  /// False if it was there.
  bool add(std::vector<int> edges);
  int size() const { return static_cast<int>(cycles_.size()); }
  const Candidate& operator[](int index) const { return cycles_[index]; }

 private:
  const Instance* instance_;
  std::vector<Candidate> cycles_;
  std::set<std::vector<int>> known_;
};

}  // namespace tiernet::protection
