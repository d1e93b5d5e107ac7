// The tables of a rules file that are about levels, facilities and physics.
#pragma once

#include "plan/rules.hpp"
#include "plan/rules_section.hpp"

namespace tiernet::geo {

/// Reads a preset and then a user's file. Where the file gives a flat price or capacity, the preset's
/// catalogue gives way, and what the file leaves open takes the flat figures of docs/catalogues.md.
class LevelRulesReader {
 public:
  explicit LevelRulesReader(Rules& rules);

  void read_preset(Section& file);
  void read_changes(Section& file, const std::filesystem::path& path, const TownFacts& facts);

 private:
  // Which keys the file at hand has for a level.
  struct Given {
    bool products = false, flat_links = false, reach = false;
    bool facility_products = false, flat_facility = false;
    bool simultaneity = false;
  };

  std::vector<Given> read_levels(Section& file, const std::filesystem::path& path,
                                 std::vector<std::string> names);
  Given read_level(Section& table, LevelRules& level, bool has_facility, const std::filesystem::path& path);
  void read_physics(Section& file);
  bool needs_flat_levels(Section& file, const TownFacts& facts) const;
  bool flatten(LevelRules& level, const Given& given, const TownFacts& facts);
  const LevelRules* flat_level(const std::string& name) const;
  LevelRules level_named(const std::string& name) const;

  Rules& rules_;
  std::vector<LevelRules> flat_levels_;
  double flat_load_;
  std::optional<double> peak_load_;
};

}  // namespace tiernet::geo
