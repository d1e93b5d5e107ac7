#include "plan/rules.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "core/validation.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/nesting.hpp"
#include "io/text/text_file.hpp"
#include "plan/map_rules_reader.hpp"

namespace tiernet::geo {
namespace {

constexpr std::array<std::string_view, 3> kPresetNames = {"fibre", "power", "heat"};
constexpr std::array<std::string_view, 3> kPresets = {
#include "fibre.toml.inc"
    ,
#include "power.toml.inc"
    ,
#include "heat.toml.inc"
};
constexpr std::string_view kCommon =
#include "common.toml.inc"
    ;

void read_levels(Section& file, Rules& rules) {
  std::vector<std::string> names;
  names.reserve(rules.levels.size());
  for (const LevelRules& level : rules.levels) names.push_back(level.name);
  file.names("levels", names);
  validation::at_most(names.size(), kMostLevels, "levels");
  if (names.empty()) throw InputError("levels needs at least one name");

  // A level that the preset lacks has no prices yet.
  std::vector<LevelRules> levels;
  for (const std::string& name : names) {
    const auto known = std::ranges::find(rules.levels, name, &LevelRules::name);
    levels.push_back(known != rules.levels.end() ? *known : LevelRules{.name = name, .cost_per_metre = -1});
  }
  file.section("level", [&](Section& all) {
    for (LevelRules& level : levels) {
      all.section(level.name, [&](Section& table) {
        table.number("cost_per_metre", level.cost_per_metre);
        table.number_or_false("reach", level.reach);
        if (&level == &levels.front()) return;
        table.text("facility", level.facility);
        table.number("facility_cost", level.facility_cost);
        table.number_or_false("facility_capacity", level.facility_capacity);
      });
    }
  });
  for (const LevelRules& level : levels) {
    if (level.cost_per_metre >= 0) continue;
    throw InputError(fmt::format("[level.{}] needs a cost_per_metre", in_quotes(level.name)));
  }
  rules.levels = std::move(levels);
}

std::string syntax_hint(std::string_view line) {
  if (line.find("\u201c") != line.npos || line.find("\u201d") != line.npos) return "; use straight quotes";
  const std::string_view code = line.substr(0, line.find('#'));
  const std::string_view value = trimmed(code.substr(code.find('=') + 1));
  return parse_number(value, ',') ? "; write numbers like 1234.5" : "";
}

toml::table parse_toml(const std::string& text) {
  require_shallow_toml(text);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const auto [number, column] = error.source().begin;
    std::istringstream lines(text);
    std::string line;
    for (std::size_t i = 0; i < number; ++i) std::getline(lines, line);
    throw InputError(fmt::format("line {}, column {}: {} is not valid TOML: {}{}", number, column,
                                 in_quotes(line), error.description(), syntax_hint(line)));
  }
}

void read_into(Rules& rules, const std::string& text) {
  const toml::table root = parse_toml(with_plain_spaces(text));
  Section file(root, "");
  file.text("currency", rules.currency);
  file.text("load_unit", rules.load_unit);
  read_levels(file, rules);
  read_map_rules(file, rules);
  file.refuse_unknown_keys();
}

}  // namespace

std::string preset_text(std::string_view name) {
  const auto* found = std::ranges::find(kPresetNames, name);
  if (found == kPresetNames.end()) {
    throw InputError(
        fmt::format("there is no preset {}{}", in_quotes(name), did_you_mean(name, kPresetNames)));
  }
  return fmt::format("{}{}", kPresets[found - kPresetNames.begin()], kCommon);
}

Rules parse_rules(std::string_view preset, const std::string& text) {
  validation::at_most(text.size(), kMostRulesBytes, "bytes");
  Rules rules;
  read_into(rules, preset_text(preset));
  const MapRules before = rules;
  read_into(rules, text);
  rules.notes = notes_on_map_rules(rules, before);
  return rules;
}

Rules read_rules(std::string_view preset, const std::optional<std::filesystem::path>& file) {
  Rules rules = parse_rules(preset, "");
  if (!file) return rules;
  return in_file(*file, [&] {
    const std::string text = read_text_file(*file);
    if (trimmed(text).empty()) throw InputError("the file is empty");
    return parse_rules(preset, text);
  });
}

}  // namespace tiernet::geo
