// Access trees and rings as columns for links, for clusters too large to be generated whole.
//
// A tree has an arc into each node but the hub; a ring has two links at each node. Counting a ring's link as
// half an arc each way, a set S of nodes has the cuts
//     x(arcs into S) >= z(i, not S) for i in S,     x(arcs into S) + y(S) >= the clusters that S needs,
// and a link keeps its ends together: x(i, j) + z(i, S) - z(j, S) <= 1.
#pragma once

#include "hubs/lp/master.hpp"

namespace tiernet::hubs {

class AccessModel {
 public:
  AccessModel(const Instance& instance, Master& master);

  /// A whole point that yields no cuts has valid access networks.
  void separate(const MasterPoint& point, Pace& pace, std::vector<MasterRow>& cuts) const;
  /// For each node, a hub that whole links join it to, or -1.
  std::vector<int> linked_hubs(const MasterPoint& point) const;
  const LinkColumns& columns() const { return links_; }

 private:
  void find_split_links(const MasterPoint& point, std::vector<MasterRow>& cuts) const;
  void find_unreached_nodes(const MasterPoint& point, Pace& pace, std::vector<MasterRow>& cuts) const;
  void find_overfull_sets(const MasterPoint& point, Pace& pace, std::vector<MasterRow>& cuts) const;
  MasterRow entry_cut(const std::vector<int>& set, double least) const;

  const Instance& instance_;
  LinkColumns links_;
};

}  // namespace tiernet::hubs
