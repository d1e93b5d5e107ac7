// Railways, water and motorways: what a new trench pays to cross, or may not cross.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "streets/findings.hpp"
#include "streets/map_rules.hpp"
#include "streets/town_layers.hpp"

namespace tiernet::geo {

struct Barrier {
  Line line;         ///< An area is its rings.
  std::string kind;  ///< A key of [barriers] in the rules.
  double cost = 0;   ///< Infinite if it is closed.
};

/// The kind of barrier that a feature's tags describe, if any.
std::optional<std::string> barrier_kind(const Feature& feature);

/// Every feature of the barrier layer, and the barriers that came with the streets and the customers, but for
/// those on bridges and in tunnels. Throws InputError.
std::vector<Barrier> find_barriers(const TownLayers& town, const MapRules& rules, std::vector<Note>& notes);

}  // namespace tiernet::geo
