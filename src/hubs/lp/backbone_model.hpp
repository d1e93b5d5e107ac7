// The backbone's columns, rows and cuts.
//
// Ring: degree 2 y(h), blossoms, and the connectivity cuts of Labbé, Laporte, Rodríguez-Martín and Salazar
//   (2004).
// Tree: arcs away from the hub of one node, with the directed form of those cuts.
// Star, about a given centre: each hub pays for its link, so there are no columns.
// Full, for k hubs: degree (k - 1) y(h), and the triangle inequalities of Padberg (1989). Each hub c is
//   linked to the hub of each node i, which spreads the backbone over the clusters:
//   y(c) <= z(i, c) + sum of min(x(c, h), z(i, h)).
#pragma once

#include "hubs/lp/master.hpp"

namespace tiernet::hubs {

/// The designs that one master covers.
struct MasterCase {
  Range counts;     ///< Of clusters. For a full backbone it is one number.
  int centre = -1;  ///< Of a backbone star.
};

struct BackboneModel {
  BackboneModel(const Instance& problem, const MasterCase& covered, Master& master);

  /// The links of a whole point.
  std::vector<HubsLink> built(std::span<const double> x) const;

  const Instance& instance;
  Topology topology;
  int centre;
  LinkColumns links;
  int root = 0;  ///< A node that must be a hub, if there is one.
};

/// Appends violated cuts. `round` varies the search. A whole point that yields none has a valid backbone.
void separate_backbone(const BackboneModel& model, const MasterPoint& point, int round, Pace& pace,
                       std::vector<MasterRow>& cuts);

/// For rings and trees.
void separate_connectivity(const BackboneModel& model, const MasterPoint& point, int round, Pace& pace,
                           std::vector<MasterRow>& cuts);

}  // namespace tiernet::hubs
