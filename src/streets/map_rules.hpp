// The rules about streets, customers and drops. The presets explain each field; see also docs/rules.md.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "tiernet/network.hpp"

namespace tiernet::geo {

struct TrenchRules {
  double cost_per_metre = 0;
  std::vector<std::string> attributes;
  std::map<std::string, double> by_value;  ///< Keys are in lower case. An infinite price closes a street.
};

struct DropRules {
  double trench_cost_per_metre = 0;
  double max_length = 0;
  int choices = 1;
  double merge_distance = 0;
  bool cross_buildings = false;
};

struct StreetRules {
  double snap_distance = 0;
  double max_source_distance = 0;
  std::string bridge, tunnel, layer;
};

struct CustomerAttributes {
  std::string id, load, level, prize, x, y;
};

struct ExistingRules {
  double duct_factor = 0;
  double cable_factor = 0;
  double facility_factor = 0;
  double snap_distance = 0;
};

struct MapRules {
  double default_load = 1;
  TrenchRules trench;
  DropRules drops;
  StreetRules streets;
  CustomerAttributes customers;
  ExistingRules existing;
};

/// All that streets and customers need to know of a level.
struct LevelLimits {
  std::string name;
  double most_load = kNoLimit;  ///< That one chain of facilities can pass down to it.
  double reach = kNoLimit;
};
using Levels = std::vector<LevelLimits>;  ///< Highest first.

}  // namespace tiernet::geo
