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
#include "plan/derived_sizes.hpp"
#include "plan/level_rules_reader.hpp"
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
    throw InputError(Note{
        "syntax",
        fmt::format("{} is not valid TOML: {}{}", in_quotes(line), error.description(), syntax_hint(line)),
        {.line = number, .column = column}});
  }
}

Utility utility_named(std::string_view name) {
  const auto* found = std::ranges::find(kPresetNames, name);
  if (found != kPresetNames.end()) return static_cast<Utility>(found - kPresetNames.begin());
  throw InputError(fmt::format("there is no preset {}{}", in_quotes(name), did_you_mean(name, kPresetNames)));
}

void read_revenue(Section& table, RevenueRules& revenue) {
  constexpr double kMostPrice = 1e7;
  constexpr int kMostYears = 100;
  table.number("tariff", revenue.tariff, kMostPrice);
  table.number("running_cost", revenue.running_cost, kMostPrice);
  table.number("connection_fee", revenue.connection_fee, kMostPrice);
  table.number("take_up", revenue.take_up, 1);
  table.number("discount_rate", revenue.discount_rate, 1);
  table.count("years", revenue.years, kMostYears);
}

void read_all_but_levels(Section& file, Rules& rules) {
  constexpr double kWidestStreet = 100;
  file.section("revenue", [&](Section& table) { read_revenue(table, rules.revenue); });
  file.section("protection", [&](Section& table) {
    table.number_or_false("max_cut_load", rules.protection.max_cut_load);
    table.number("street_width", rules.protection.street_width, kWidestStreet);
  });
  file.text("currency", rules.currency);
  file.text("load_unit", rules.load_unit);
  read_map_rules(file, rules);
}

Rules changed_preset(std::string preset, const RulesFile& changes, const TownFacts& facts) {
  validation::at_most(changes.text.size(), kMostRulesBytes, "bytes");
  const toml::table own_root = parse_toml(with_plain_spaces(changes.text));
  Section own(own_root, "");
  own.text("preset", preset);
  preset = folded(preset);

  Rules rules;
  rules.utility = utility_named(preset);
  LevelRulesReader levels(rules);
  const toml::table preset_root = parse_toml(preset_text(preset));
  Section usual(preset_root, "");
  usual.text("preset", preset);
  levels.read_preset(usual);
  read_all_but_levels(usual, rules);
  usual.refuse_unknown_keys();

  const MapRules before = rules;
  levels.read_changes(own, changes.path, facts);
  read_all_but_levels(own, rules);
  own.refuse_unknown_keys();
  for (auto& note : notes_on_map_rules(rules, before))
    rules.notes.push_back({"misspelling", std::move(note)});
  derive_sizes(rules);
  return rules;
}

}  // namespace

std::string_view preset_name(Utility utility) {
  return kPresetNames[static_cast<int>(utility)];
}

std::string preset_text(std::string_view name) {
  return fmt::format("{}{}", kPresets[static_cast<int>(utility_named(name))], kCommon);
}

RulesFile read_rules_file(const std::filesystem::path& path) {
  RulesFile file{path, read_text_file(path)};
  if (trimmed(file.text).empty()) throw InputError("the file is empty", {.file = path.string()});
  return file;
}

Rules parse_rules(std::string_view preset, const RulesFile& file, const TownFacts& facts) {
  utility_named(preset);  // An unknown preset is not the file's fault.
  return in_file(file.path, [&] { return changed_preset(std::string(preset), file, facts); });
}

Rules read_rules(std::string_view preset, const std::optional<std::filesystem::path>& file) {
  return parse_rules(preset, file ? read_rules_file(*file) : RulesFile());
}

}  // namespace tiernet::geo
