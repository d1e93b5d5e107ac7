#include "geo/rules.hpp"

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

[[noreturn]] void refuse(const toml::node& node, const std::string& cause) {
  throw InputError(fmt::format("line {}: {}", node.source().begin.line, cause));
}

// One table of a rules file. A key that is absent leaves its target alone; one never asked for is a mistake.
class Section {
 public:
  Section(const toml::table& table, std::string prefix) : table_(table), prefix_(std::move(prefix)) {}

  const toml::table& table() const { return table_; }

  void number(std::string_view key, double& target, double most = 1e12) {
    if (const toml::node* node = find(key)) target = amount(*node, key, most, "");
  }

  void number_or_false(std::string_view key, double& target) {
    const toml::node* node = find(key);
    if (!node) return;
    target = node->value_exact<bool>() == false ? kNoLimit : amount(*node, key, 1e12, ", or false");
  }

  void count(std::string_view key, int& target, int most) {
    const toml::node* node = find(key);
    if (!node) return;
    const auto value = node->value_exact<std::int64_t>().value_or(0);
    if (value < 1 || value > most) expected(*node, key, fmt::format("a whole number from 1 to {}", most));
    target = static_cast<int>(value);
  }

  template <class T>
  void exact(std::string_view key, T& target, std::string_view description) {
    const toml::node* node = find(key);
    if (!node) return;
    if (!node->is<T>()) expected(*node, key, description);
    target = node->ref<T>();
  }
  void text(std::string_view key, std::string& target) { exact(key, target, "text in quotes"); }

  void names(std::string_view key, std::vector<std::string>& target) {
    const toml::node* node = find(key);
    if (!node) return;
    const toml::array* list = node->as_array();
    if (!list) expected(*node, key, R"(a list such as ["a", "b"])");
    target.clear();
    for (const toml::node& item : *list) {
      if (!item.is_string() || std::ranges::count(target, item.ref<std::string>()) > 0) {
        expected(item, key, "a list of different names in quotes");
      }
      target.push_back(item.ref<std::string>());
    }
  }

  template <class Read>
  void section(std::string_view key, const Read& read) {
    const toml::node* node = find(key);
    if (!node) return;
    if (!node->is_table()) expected(*node, key, "a table");
    Section inner(*node->as_table(), fmt::format("{}{}.", prefix_, key));
    read(inner);
    inner.refuse_unknown_keys();
  }

  void refuse_unknown_keys() const {
    for (const auto& [key, node] : table_) {
      if (std::ranges::count(taken_, &node) > 0) continue;
      if (find_word(key.str(), known_))
        refuse(node, "the key " + in_quotes(prefix_ + std::string(key.str())) + " is given twice");
      refuse(node, fmt::format("unknown key {}{}", in_quotes(prefix_ + std::string(key.str())),
                               did_you_mean(key.str(), known_)));
    }
  }

 private:
  // In any letter case.
  const toml::node* find(std::string_view key) {
    const toml::node* found = table_.get(known_.emplace_back(key));
    for (auto entry = table_.begin(); found == nullptr && entry != table_.end(); ++entry) {
      if (equal_ignoring_case(entry->first.str(), key)) found = &entry->second;
    }
    return taken_.emplace_back(found);
  }

  [[noreturn]] void expected(const toml::node& node, std::string_view key, std::string_view what) const {
    refuse(node, fmt::format("{}{} must be {}", prefix_, key, what));
  }

  double amount(const toml::node& node, std::string_view key, double most, std::string_view other) const {
    const double value = node.is_number() ? node.value_or(-1.0) : -1;
    if (!(value >= 0 && value <= most))
      expected(
          node, key,
          fmt::format("a number from 0 to {:g}{}{}", most, node.is_string() ? " without quotes" : "", other));
    return value;
  }

  const toml::table& table_;
  std::string prefix_;
  std::vector<std::string_view> known_;
  std::vector<const toml::node*> taken_;
};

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

std::vector<std::string> notes_on(const TrenchRules& own, const TrenchRules& preset) {
  std::vector<std::string> notes;
  if (own.cost_per_metre != preset.cost_per_metre && own.by_value == preset.by_value &&
      own.attributes == preset.attributes) {
    notes.emplace_back(
        "trench.cost_per_metre is only for streets whose kind is not in trench.by_value; did you mean to "
        "price all streets so? Then set trench.attributes = []");
  }
  for (const auto& [kind, cost] : own.by_value) {
    for (const auto& [usual, usual_cost] : preset.by_value) {
      if (!preset.by_value.contains(kind) && is_slip_for(kind, usual))
        notes.push_back(
            fmt::format("trench.by_value has {}; did you mean {}?", in_quotes(kind), in_quotes(usual)));
    }
  }
  return notes;
}

void read_into(Rules& rules, const std::string& text) {
  const toml::table root = parse_toml(with_plain_spaces(text));
  Section file(root, "");
  file.text("currency", rules.currency);
  file.text("load_unit", rules.load_unit);
  file.number("default_load", rules.default_load);
  read_levels(file, rules);
  file.section("trench", [&](Section& table) {
    table.number("cost_per_metre", rules.trench.cost_per_metre);
    table.names("attributes", rules.trench.attributes);
    table.section("by_value", [&](Section& values) {
      for (const auto& [key, node] : values.table()) {
        values.number_or_false(key.str(), rules.trench.by_value[folded(key.str())]);
      }
    });
  });
  file.section("drops", [&](Section& table) {
    table.number("trench_cost_per_metre", rules.drops.trench_cost_per_metre);
    table.number("max_length", rules.drops.max_length, 1e4);
    table.count("choices", rules.drops.choices, 6);
    table.number("merge_distance", rules.drops.merge_distance, 100);
    table.exact("cross_buildings", rules.drops.cross_buildings, "true or false");
  });
  file.section("streets", [&](Section& table) {
    table.number("snap_distance", rules.streets.snap_distance, 100);
    table.number("max_source_distance", rules.streets.max_source_distance, 1e5);
    table.text("bridge", rules.streets.bridge);
    table.text("tunnel", rules.streets.tunnel);
    table.text("layer", rules.streets.layer);
  });
  file.section("customers", [&](Section& table) {
    table.text("id", rules.customers.id);
    table.text("load", rules.customers.load);
    table.text("level", rules.customers.level);
    table.text("prize", rules.customers.prize);
    table.text("x", rules.customers.x);
    table.text("y", rules.customers.y);
  });
  file.section("existing", [&](Section& table) {
    table.number("duct_factor", rules.existing.duct_factor, 1);
    table.number("cable_factor", rules.existing.cable_factor, 1);
    table.number("facility_factor", rules.existing.facility_factor, 1);
    table.number("snap_distance", rules.existing.snap_distance, 100);
  });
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
  const TrenchRules before = rules.trench;
  read_into(rules, text);
  rules.notes = notes_on(rules.trench, before);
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
