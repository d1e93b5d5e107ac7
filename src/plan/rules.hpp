// A planner's prices and limits. The presets in presets/ explain each field; see also docs/rules.md.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "streets/map_rules.hpp"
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

struct Rules : MapRules {
  std::string currency, load_unit;
  std::vector<LevelRules> levels;
  std::vector<std::string> notes;  ///< On keys that may not do what their author meant.

  int level_count() const { return static_cast<int>(levels.size()); }
};

/// The commented TOML of "fibre", "power" or "heat". Throws InputError for any other name.
std::string preset_text(std::string_view name);

/// A preset, with the keys of a user's file in place of its own. Throws InputError.
Rules read_rules(std::string_view preset, const std::optional<std::filesystem::path>& file = {});
Rules parse_rules(std::string_view preset, const std::string& text);

}  // namespace tiernet::geo
