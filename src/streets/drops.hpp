// Chooses the drops that each building is offered.
#pragma once

#include <optional>
#include <vector>

#include "streets/customers.hpp"
#include "streets/street_finder.hpp"
#include "streets/supply_joints.hpp"

namespace tiernet::geo {

/// A drop on offer. Until its way round the obstacles has been sought, its cost is that of the straight tap.
struct Offer {
  Tap tap;
  double cost = 0;
  std::optional<Lead> lead{};

  int street() const { return tap.street; }
  double offset() const { return lead ? lead->offset : tap.offset; }
};

/// Finds ways from one building to the streets.
class DropFinder {
 public:
  DropFinder(const StreetFinder& streets, const Obstacles& obstacles, const MapRules& rules,
             const Levels& levels)
      : streets_(streets), obstacles_(obstacles), rules_(rules), levels_(levels) {}

  WayRequest request_for(const Premises& premises) const;
  /// Those to streets that have a source and can carry its level.
  std::vector<Tap> supplied_taps(const Premises& premises, double radius) const;
  std::optional<Offer> cheapest(const std::vector<Tap>& taps, WayRequest request) const;
  std::optional<Offer> routed(const Tap& tap, const WayRequest& request) const;

 private:
  const StreetFinder& streets_;
  const Obstacles& obstacles_;
  const MapRules& rules_;
  const Levels& levels_;
};

/// For each of the premises, its drops with their ways, the cheapest first. There are none if it cannot be
/// reached.
std::vector<std::vector<Offer>> offer_drops(const std::vector<Premises>& premises,
                                            const StreetFinder& streets, const Obstacles& obstacles,
                                            const SupplyJoints& supply, bool only_at_sites,
                                            const MapRules& rules, const Levels& levels, Findings& findings,
                                            const Stop& stop);

}  // namespace tiernet::geo
