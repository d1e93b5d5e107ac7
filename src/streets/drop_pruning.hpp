// Tells which of a building's dearer drops could save digging.
//
// Suppose that a design takes drop B, and that drop A costs `extra` less. Walk along the streets from A
// towards B, or towards any point that every design digs to, and stop on meeting the design. Digging the way
// so far costs its metres, but each building that it passes could then change to its own cheapest drop, and
// so gains at least what its second cheapest costs more. If on some way this balance never rises above
// `extra`, then A does as well as B. This is the bottleneck test for Steiner trees with prizes. It takes no
// account of capacities and reach.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "streets/drops.hpp"

namespace tiernet::geo {

/// A drop must be able to save this many times what it costs more. Above 1, the test also removes drops that
/// could save a little, which would multiply the size of a town's problem. A small problem can afford them
/// all.
double saving_factor(const DropRules& rules, std::size_t buildings);

class DropPruner {
 public:
  /// The first of each building's offers must be its cheapest, and must stay in its place.
  DropPruner(const StreetNetwork& network, std::span<const int> sources,
             const std::vector<Premises>& premises, std::vector<std::vector<Offer>>& offers,
             const MapRules& rules, const Levels& levels);

  /// Removes those of a building's offers that a cheaper one makes needless.
  void prune(int building);

 private:
  // The graph has the junctions, and then a node for each building at its first drop.
  struct Arc {
    int to = 0;
    int kind = 0;
    double length = 0;
  };
  // A point between two neighbouring nodes.
  struct Spot {
    std::array<Arc, 2> ends;
    int street = 0;
  };

  Spot spot_of(const Offer& offer) const;
  double cost_of(const Arc& arc, int level) const;
  int node_of(int building) const { return static_cast<int>(network_.junctions.size()) + building; }
  void update_gain(int building);
  void prune_after(int building, std::size_t cheaper);

  const StreetNetwork& network_;
  const std::vector<Premises>& premises_;
  std::vector<std::vector<Offer>>& offers_;
  const Levels& levels_;
  double factor_, least_saving_;
  std::vector<std::vector<std::pair<double, int>>> along_;  // By street: offsets and nodes, from end to end.
  std::vector<std::vector<Arc>> arcs_;
  std::vector<double> gains_;  // By node. Infinite where every design digs.
  std::vector<int> seen_in_;
  int walk_ = 0;
};

}  // namespace tiernet::geo
