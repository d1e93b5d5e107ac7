// A planner's prices and limits. The presets in presets/ explain each field; see also docs/rules.md.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::geo {

struct LevelRules {
  std::string name;
  double cost_per_metre = 0;
  double reach = kNoLimit;
  // The facility that feeds this level; the highest level has none.
  std::string facility = "facility";
  double facility_cost = 0;
  double facility_capacity = kNoLimit;
};

struct TrenchRules {
  double cost_per_metre = 0;
  std::vector<std::string> attributes;
  std::map<std::string, double> by_value;  ///< Keys are in lower case. kNotAllowed closes a street.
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

struct Rules {
  std::string currency, load_unit;
  double default_load = 1;
  std::vector<LevelRules> levels;
  TrenchRules trench;
  DropRules drops;
  StreetRules streets;
  CustomerAttributes customers;
  ExistingRules existing;
  std::vector<std::string> notes;  ///< On keys that may not do what their author meant.

  int level_count() const { return static_cast<int>(levels.size()); }
};

/// The commented TOML of "fibre", "power" or "heat". Throws InputError for any other name.
std::string preset_text(std::string_view name);

/// A preset, with the keys of a user's file in place of its own. Throws InputError.
Rules read_rules(std::string_view preset, const std::optional<std::filesystem::path>& file = {});
Rules parse_rules(std::string_view preset, const std::string& text);

}  // namespace tiernet::geo
