#include "plan/map_rules_reader.hpp"

#include "io/text/attribute_text.hpp"

namespace tiernet::geo {

void read_map_rules(Section& file, MapRules& rules) {
  file.number("default_load", rules.default_load);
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
