// The inequalities of the directed cut model, found as a fractional point violates them. With x(W) for the
// arcs into a node set W that leaves out the root:
//
//   cuts          x(W) >= 1        if W holds a terminal
//   reach rows    x(W) >= x(G)     if at most one arc of G is used and W holds their heads: G is a group, or
//                                  the arcs into one node
//   packing rows  x(G) <= 1        for the same G
//   balance rows  out(v) >= in(v)  for a non-terminal v (Koch and Martin 1998)
//   fork rows     x(G) <= in(v)    for the arcs of a group that leave v
#pragma once

#include <span>
#include <vector>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "steiner/dual/rows.hpp"

namespace tiernet::steiner {

struct SeparationSettings {
  double least_violation = 1e-4;
  int nested = 1;  ///< How many nested cuts to look for around one terminal.
  bool reach_rows = true;
  /// If given, further cuts grow along the arcs of least reduced cost, where a point would next evade them.
  /// If not, they share no arc.
  std::span<const Cost> reduced_cost = {};
  bool other_rows = true;  ///< All but the reach rows.
  bool group_reach_rows = true;
};

/// Appends violated rows. If `x` is whole, enters no node twice and is not a solution, it finds one.
void separate(const Instance& instance, std::span<const double> x, const SeparationSettings& settings,
              Random& random, const Stop& stop, std::vector<Row>& rows);

}  // namespace tiernet::steiner
