// The backbone's columns, rows and cuts.
//
// Ring: degree 2 y(h), the connectivity cuts of Labbé, Laporte, Rodríguez-Martín and Salazar (2004), blossoms.
// Tree: arcs away from the hub of one node, with the directed form of those cuts.
// Star: arcs from a centre w(c), with x(c, h) <= w(c).
// Full, for k hubs: degree (k - 1) y(h), and the triangle inequalities of Padberg (1989).
// In a star or a full backbone, a centre c reaches each node's hub: w(c) <= z(i, c) + sum of min(x(c, h), z(i, h)).
#pragma once

#include "hubs/lp/master.hpp"

namespace tiernet::hubs {

/// Where the backbone's columns are.
struct BackboneModel {
  /// Adds them, with their rows. For a full backbone, `hubs` holds one number.
  BackboneModel(const Instance& problem, Range hubs, Master& master);

  /// The links of a whole point.
  std::vector<HubsLink> links(std::span<const double> x) const;
  /// The value of the link, or of the arc, from a to b.
  double value(std::span<const double> x, int a, int b) const { return column[a][b] < 0 ? 0 : x[column[a][b]]; }
  void add_term(MasterRow& row, int a, int b, double weight) const {
    if (column[a][b] >= 0) row.add(column[a][b], weight);
  }

  const Instance& instance;
  Topology topology;
  bool directed;
  int root = 0;             ///< A node that must be a hub, if there is one.
  Square<int> column;       ///< `[tail][head]`, or -1.
  std::vector<int> centre;  ///< The column of w(h). In a full backbone that is y(h).
};

/// Appends violated cuts. `round` varies the search. A whole point that yields none has a valid backbone.
void separate_backbone(const BackboneModel& model, const MasterPoint& point, int round, Pace& pace,
                       std::vector<MasterRow>& cuts);

/// For rings and trees.
void separate_connectivity(const BackboneModel& model, const MasterPoint& point, int round, Pace& pace,
                           std::vector<MasterRow>& cuts);

/// Whether a link should start in the LP: it is among the few cheapest at `node`.
std::vector<char> cheapest_in_row(const Table& cost, int node);

}  // namespace tiernet::hubs
