// The rules about streets, customers and drops. The presets explain each field; see also docs/layers.md.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "tiernet/network.hpp"

namespace tiernet::geo {

/// Prices by an attribute's value, in lower case. An infinite price closes.
using Prices = std::map<std::string, double>;

/// Picks features by their attributes. Names and values are in lower case. An empty list stands for any value
/// but no.
struct Selection {
  using Values = std::map<std::string, std::vector<std::string>>;
  Values only;  ///< A feature must match each of these ...
  Values skip;  ///< ... and none of these.
};

struct TrenchRules {
  double cost_per_metre = 0;
  std::vector<std::string> attributes;
  Prices by_value;
};

struct DropRules {
  double trench_cost_per_metre = 0;
  double max_length = 0;
  int choices = 1;
  double merge_distance = 0;
  bool cross_buildings = false;
  double saving_factor = 3;
};

struct StreetRules {
  double snap_distance = 0;
  double max_source_distance = 0;
  std::string bridge, tunnel, layer;
};

/// What may be done on which street.
struct StreetUseRules {
  std::string name;                     ///< The attribute.
  std::map<std::string, Prices> where;  ///< By attribute. These come before a street's class.
  std::vector<std::string> closed;      ///< Classes.
  std::vector<std::string> no_facility_on;
  Selection facilities;
};

struct CustomerAttributes {
  std::string id, load, level, prize, x, y;
};

/// Who is a customer, and what one draws that has no load of its own.
struct DemandRules {
  Selection selection;
  std::vector<std::string> skip_kinds;
  double min_floor_area = 0;
  double max_floor_area = kNoLimit;
  bool keep_zero_loads = false;

  std::string energy, full_load_hours, floor_area, storeys;  ///< Attributes; any may be empty.
  double default_full_load_hours = 0;
  double load_per_square_metre = 0;
  double default_storeys = 1;
};

struct BarrierRules {
  Prices crossing;  ///< By kind: railway, motorway, water, stream or other.
  double street_crossing = 0;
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
  StreetUseRules street_use;
  CustomerAttributes customers;
  DemandRules demand;
  BarrierRules barriers;
  ExistingRules existing;
};

/// All that streets and customers need to know of a level.
struct LevelLimits {
  std::string name;
  double most_load = kNoLimit;  ///< That one chain of facilities can pass down to it.
  double reach = kNoLimit;
  double cost_per_metre = 0;  ///< Only to tell which drops are worth offering.
};
using Levels = std::vector<LevelLimits>;  ///< Highest first.

}  // namespace tiernet::geo
