// The heuristic's picture of a design, which may break rules at a penalty, and its pricing.
//
// Each node sends its outside traffic through one hub of its cluster, its gate. A cluster's cost then depends
// on its own nodes and hubs alone, and can be cached; the backbone sees the volumes between gates. With one
// hub per cluster that is exact. With several it may overstate the traffic's cost, which `check` then
// corrects.
#pragma once

#include <optional>
#include <unordered_map>

#include "hubs/search/wiring.hpp"

namespace tiernet::hubs {

struct Group : Wiring {
  std::vector<int> hubs;
  double own_cost = 0;  ///< With the hubs' costs, the revenue and the penalties.
  bool changed = true;  ///< Since it was priced.
};

struct Plan {
  std::vector<Group> groups;
  Wiring backbone;  ///< Its nodes are all the hubs, even with no backbone to build.
  bool hubs_changed = true;
  std::vector<int> group_of;  ///< -1 for a node that waits to be placed.
  std::vector<int> gate;
  double cost = kNotAllowed;
};

class Appraiser {
 public:
  Appraiser(const Guide& guide, Random& random, long& work);

  /// Drops empty groups, wires what has changed, and sets the plan's cost. `thorough` spends far more on
  /// suiting the links to the traffic.
  void price(Plan& plan, bool thorough = false);
  /// None if the plan uses a link that does not exist. It may break other rules.
  std::optional<HubsDesign> design_of(const Plan& plan) const;

 private:
  void price_group(Plan& plan, Group& group, bool thorough);
  void wire_group(const Plan& plan, Group& group, bool thorough);
  void price_backbone(Plan& plan, bool thorough);
  void number(const Wiring& wiring);
  void wire(Layer layer, Wiring& wiring, long effort);

  const Guide& guide_;
  const Instance& instance_;
  Random& random_;
  long& work_;
  std::vector<int> place_;  // In the layer being wired.
  std::vector<Demand> flows_;
  Table between_gates_;
  std::vector<std::uint64_t> node_keys_;  // A random key for each node, then one for each as a hub.
  std::unordered_map<std::uint64_t, Group> cache_;
  std::size_t cached_nodes_ = 0;
};

}  // namespace tiernet::hubs
