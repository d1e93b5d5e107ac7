// Chooses how customers, sources and sites are joined to the streets.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "streets/customers.hpp"
#include "streets/street_finder.hpp"

namespace tiernet::geo {

struct DropChoice {
  std::vector<Tap> taps;  ///< The best first.
  std::string reason;     ///< Why there are none.
  bool crosses_building = false;
};

class DropFinder {
 public:
  DropFinder(const StreetNetwork& network, const AreaSet& buildings, const AreaSet& no_go,
             const MapRules& rules)
      : network_(network), streets_(network), buildings_(buildings), no_go_(no_go), rules_(rules) {}

  /// Joins a source to the nearest street that is not a stray scrap. Sources come before all else, which is
  /// joined only to streets that they supply.
  std::optional<Tap> join_source(Point at);
  std::optional<Tap> join_site(Point at) const;
  DropChoice choose(const Customer& customer) const;

  /// Whether a drop could be dug along this line.
  bool allows(const Customer& customer, const Segment& line) const;

 private:
  bool supplied(const Tap& tap) const { return supplied_.contains(streets_.component(tap.street)); }
  bool carries(const Tap& tap, int level) const;
  bool differs(const Tap& tap, const Tap& chosen, Point centre) const;
  std::vector<Tap> pick(const Customer& customer, const std::vector<Tap>& candidates, bool last_resort) const;
  DropChoice walled_in(const Customer& customer, std::vector<Tap> candidates) const;

  const StreetNetwork& network_;
  StreetFinder streets_;
  const AreaSet& buildings_;
  const AreaSet& no_go_;
  const MapRules& rules_;
  std::set<int> supplied_;
};

}  // namespace tiernet::geo
