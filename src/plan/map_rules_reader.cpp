#include "plan/map_rules_reader.hpp"

#include "io/text/attribute_text.hpp"

namespace tiernet::geo {

namespace {

constexpr int kMostChoices = 20;
constexpr double kMostSavingFactor = 100, kMostStoreys = 1000;
// In metres.
constexpr double kWidestSnap = 100, kLongestDrop = 1e4, kFarthestSource = 1e5;

void read_prices(Section& table, Prices& prices) {
  for (const auto& [key, node] : table.table()) table.number_or_false(key.str(), prices[folded(key.str())]);
}

void read_words(Section& table, std::string_view key, std::vector<std::string>& words) {
  table.names(key, words);
  for (std::string& word : words) word = folded(word);
}

// Each attribute has a value, a list of values, or true for any value but no.
void read_values(Section& table, Selection::Values& values) {
  for (const auto& [key, node] : table.table()) {
    std::vector<std::string>& wanted = values[folded(key.str())] = {};
    const auto add = [&, &key = key](const toml::node& item) {
      if (!item.is_string() && !item.is_integer())
        table.expected(item, key.str(), R"(a list such as ["a", "b"], or true for any value)");
      wanted.push_back(item.is_string() ? folded(item.ref<std::string>())
                                        : std::to_string(item.ref<std::int64_t>()));
    };
    table.find(key.str());
    if (const toml::array* list = node.as_array(); list != nullptr && !list->empty()) {
      for (const toml::node& item : *list) add(item);
    } else if (node.value_exact<bool>() != true) {
      add(node);
    }
  }
}

void read_selection(Section& table, Selection& selection) {
  table.section("only", [&](Section& values) { read_values(values, selection.only); });
  table.section("skip", [&](Section& values) { read_values(values, selection.skip); });
}

void read_streets(Section& table, StreetRules& streets, StreetUseRules& use) {
  table.number("snap_distance", streets.snap_distance, kWidestSnap);
  table.number("max_source_distance", streets.max_source_distance, kFarthestSource);
  table.text("bridge", streets.bridge);
  table.text("tunnel", streets.tunnel);
  table.text("layer", streets.layer);
  table.text("name", use.name);
  read_words(table, "closed", use.closed);
  read_words(table, "no_facility_on", use.no_facility_on);
  table.section("facilities", [&](Section& facilities) { read_selection(facilities, use.facilities); });
  table.section("where", [&](Section& attributes) {
    for (const auto& [key, node] : attributes.table()) {
      Prices& prices = use.where[folded(key.str())];
      attributes.section(key.str(), [&](Section& values) { read_prices(values, prices); });
    }
  });
}

void read_customer_rules(Section& table, CustomerAttributes& names, DemandRules& demand) {
  table.text("id", names.id);
  table.text("load", names.load);
  table.text("level", names.level);
  table.text("prize", names.prize);
  table.text("x", names.x);
  table.text("y", names.y);
  read_selection(table, demand.selection);
  read_words(table, "skip_kinds", demand.skip_kinds);
  table.number("min_floor_area", demand.min_floor_area);
  table.number_or_false("max_floor_area", demand.max_floor_area);
  table.exact("keep_zero_loads", demand.keep_zero_loads, "true or false");
  table.text("energy", demand.energy);
  table.text("full_load_hours", demand.full_load_hours);
  constexpr double kHoursInALeapYear = 8784;
  table.number("default_full_load_hours", demand.default_full_load_hours, kHoursInALeapYear);
  table.text("floor_area", demand.floor_area);
  table.text("storeys", demand.storeys);
  table.number("default_storeys", demand.default_storeys, kMostStoreys);
  table.number("load_per_square_metre", demand.load_per_square_metre);
}

}  // namespace

void read_map_rules(Section& file, MapRules& rules) {
  file.number("default_load", rules.default_load);
  file.section("trench", [&](Section& table) {
    table.number("cost_per_metre", rules.trench.cost_per_metre);
    table.names("attributes", rules.trench.attributes);
    table.section("by_value", [&](Section& values) { read_prices(values, rules.trench.by_value); });
  });
  file.section("drops", [&](Section& table) {
    table.number("trench_cost_per_metre", rules.drops.trench_cost_per_metre);
    table.number("max_length", rules.drops.max_length, kLongestDrop);
    table.count("choices", rules.drops.choices, kMostChoices);
    table.number("saving_factor", rules.drops.saving_factor, kMostSavingFactor);
    if (rules.drops.saving_factor < 1)
      table.expected(*table.find("saving_factor"), "saving_factor", "a number from 1 to 100");
    table.number("merge_distance", rules.drops.merge_distance, kWidestSnap);
    table.exact("cross_buildings", rules.drops.cross_buildings, "true or false");
  });
  file.section("streets", [&](Section& table) { read_streets(table, rules.streets, rules.street_use); });
  file.section("customers",
               [&](Section& table) { read_customer_rules(table, rules.customers, rules.demand); });
  file.section("barriers", [&](Section& table) {
    for (const char* kind : {"railway", "motorway", "water", "stream", "other"})
      table.number_or_false(kind, rules.barriers.crossing[kind]);
    table.number_or_false("street_crossing", rules.barriers.street_crossing);
  });
  file.section("existing", [&](Section& table) {
    table.number("duct_factor", rules.existing.duct_factor, 1);
    table.number("cable_factor", rules.existing.cable_factor, 1);
    table.number("facility_factor", rules.existing.facility_factor, 1);
    table.number("snap_distance", rules.existing.snap_distance, kWidestSnap);
  });
}

std::vector<std::string> notes_on_map_rules(const MapRules& rules, const MapRules& preset_rules) {
  const TrenchRules &own = rules.trench, &preset = preset_rules.trench;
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

}  // namespace tiernet::geo
