#include "plan/level_rules_reader.hpp"

#include <array>
#include <cmath>

#include "core/limits.hpp"
#include "core/validation.hpp"
#include "io/text/attribute_text.hpp"
#include "plan/catalogue_reader.hpp"

namespace tiernet::geo {
namespace {

constexpr double kNoPrice = -1;
constexpr double kMostDecibels = 100;

// By utility.
constexpr std::array<std::string_view, 3> kProductKeys = {"cables", "cables", "pipes"};
constexpr std::array<std::string_view, 3> kFacilityKeys = {"cabinets", "transformers", "substations"};
constexpr std::array<double, 3> kFlatLoads = {1, 4, 15};

// What rules with flat prices leave open. Saved rules rely on these figures, so they must not change.
std::vector<LevelRules> flat_levels(Utility utility) {
  switch (utility) {
    case Utility::power:
      return {{"medium voltage", 45}, {"low voltage", 22, 500, "transformer", 35000, 400}};
    case Utility::heat:
      return {{"mains", 320}, {"distribution", 140, 600, "substation", 60000, 1200}};
    case Utility::fibre:
      break;
  }
  return {{"feeder", 6}, {"distribution", 2, 400, "cabinet", 3500, 48}};
}

std::vector<std::string> names_of(const std::vector<LevelRules>& levels) {
  std::vector<std::string> names(levels.size());
  std::ranges::transform(levels, names.begin(), &LevelRules::name);
  return names;
}

std::vector<CatalogueColumn> product_columns(Utility utility) {
  if (utility == Utility::power) return {{"cost_per_metre"}, {"ampacity", {}, true}, {"r", {}, true}, {"x"}};
  if (utility == Utility::heat) return {{"cost_per_metre"}, {"inner_diameter", {}, true}, {"heat_loss", 0}};
  return {{"cost_per_metre"}, {"fibres", {}, true}};
}

LinkProduct product_from(const CatalogueRow& row, Utility utility) {
  LinkProduct product{row.name, row.values[0], row.values[1]};
  if (utility == Utility::heat) product.heat_loss = row.values[2];
  if (utility != Utility::power) return product;
  product.resistance = row.values[2];
  product.reactance = row.values[3];
  return product;
}

std::vector<CatalogueColumn> facility_columns(Utility utility) {
  const FacilityProduct usual;
  if (utility != Utility::power) return {{"cost"}, {utility == Utility::heat ? "kw" : "ports", {}, true}};
  return {{"cost"},
          {"kva", {}, true},
          {"uk_percent", usual.uk_percent, true},
          {"load_loss_percent", usual.load_loss_percent}};
}

FacilityProduct facility_from(const CatalogueRow& row) {
  if (row.values.size() == 2) return {row.name, row.values[0], row.values[1]};
  return {row.name, row.values[0], row.values[1], row.values[2], row.values[3]};
}

void read_simultaneity(Section& table, Simultaneity& rule) {
  const toml::node* node = table.find("simultaneity");
  if (node == nullptr) return;
  if (node->value_exact<bool>() == false) {
    rule = {};
    return;
  }
  if (!node->is_table())
    table.expected(*node, "simultaneity", "a table such as { floor = 0.07, exponent = 0.75 }, or false");
  table.section("simultaneity", [&](Section& figures) {
    figures.number("floor", rule.floor, 1);
    figures.number("exponent", rule.exponent, 1);
  });
}

}  // namespace

LevelRulesReader::LevelRulesReader(Rules& rules)
    : rules_(rules),
      flat_levels_(flat_levels(rules.utility)),
      flat_load_(kFlatLoads[static_cast<int>(rules.utility)]) {}

void LevelRulesReader::read_preset(Section& file) {
  read_levels(file, {}, {});
  read_physics(file);
  if (file.find("default_peak_load") != nullptr) file.number("default_peak_load", peak_load_.emplace());
}

void LevelRulesReader::read_changes(Section& file, const std::filesystem::path& path,
                                    const TownFacts& facts) {
  const std::vector<Given> given =
      read_levels(file, path, names_of(needs_flat_levels(file, facts) ? flat_levels_ : rules_.levels));
  read_physics(file);

  // In rules with flat prices, loads are shares of the common peak, and simply add up.
  const bool gives_load = file.find("default_load") != nullptr;
  bool sums_loads = gives_load;
  for (int level = 0; level < rules_.level_count(); ++level)
    sums_loads |= flatten(rules_.levels[level], given[level], facts);
  if (sums_loads && std::ranges::none_of(given, &Given::simultaneity)) {
    if (std::ranges::any_of(rules_.levels,
                            [](const LevelRules& level) { return level.simultaneity.floor < 1; })) {
      rules_.notes.push_back({"not-sized",
                              "loads simply add up, as they do wherever there is a flat price, a flat "
                              "capacity or a default_load; give a level's simultaneity to change that"});
    }
    for (LevelRules& level : rules_.levels) level.simultaneity = {};
  }

  const bool gives_peak = file.find("default_peak_load") != nullptr;
  if (gives_peak) file.number("default_peak_load", peak_load_.emplace());
  if (gives_load) return;
  const bool uses_peaks = gives_peak || rules_.levels.back().simultaneity.floor < 1;
  rules_.default_load = uses_peaks ? peak_load_.value_or(flat_load_) : flat_load_;
}

// The heat preset has one level, and its flat figures two. Whatever names one of those, or a place for a
// substation, gets both.
bool LevelRulesReader::needs_flat_levels(Section& file, const TownFacts& facts) const {
  if (rules_.levels.size() == flat_levels_.size()) return false;
  std::set<std::string> named = facts.level_names;
  if (const toml::node* tables = file.find("level"); tables != nullptr && tables->is_table()) {
    for (const auto& [name, table] : *tables->as_table()) named.insert(folded(name.str()));
  }
  if (named.contains(rules_.levels.front().name)) return false;
  return facts.has_sites || facts.has_facilities ||
         std::ranges::any_of(flat_levels_,
                             [&](const LevelRules& level) { return named.contains(level.name); });
}

const LevelRules* LevelRulesReader::flat_level(const std::string& name) const {
  const auto found = std::ranges::find(flat_levels_, name, &LevelRules::name);
  return found == flat_levels_.end() ? nullptr : &*found;
}

LevelRules LevelRulesReader::level_named(const std::string& name) const {
  const auto known = std::ranges::find(rules_.levels, name, &LevelRules::name);
  if (known != rules_.levels.end()) return *known;
  const LevelRules* flat = flat_level(name);
  if (flat == nullptr) return {.name = name, .cost_per_metre = kNoPrice};
  // A flat level that the preset lacks borrows the links of its highest.
  LevelRules level = rules_.levels.empty() ? LevelRules() : rules_.levels.front();
  level.name = name;
  level.cost_per_metre = flat->cost_per_metre;
  level.facility = flat->facility;
  level.facility_cost = flat->facility_cost;
  level.facility_capacity = flat->facility_capacity;
  return level;
}

std::vector<LevelRulesReader::Given> LevelRulesReader::read_levels(Section& file,
                                                                   const std::filesystem::path& path,
                                                                   std::vector<std::string> names) {
  file.names("levels", names);
  validation::at_most(names.size(), kMostLevels, "levels");
  if (names.empty()) throw InputError("levels needs at least one name");
  std::vector<LevelRules> levels(names.size());
  std::ranges::transform(names, levels.begin(), [&](const std::string& name) { return level_named(name); });
  std::vector<Given> given(levels.size());
  file.section("level", [&](Section& all) {
    for (std::size_t i = 0; i < levels.size(); ++i)
      all.section(levels[i].name,
                  [&](Section& table) { given[i] = read_level(table, levels[i], i > 0, path); });
  });
  for (const LevelRules& level : levels) {
    if (level.cost_per_metre != kNoPrice || !level.products.empty()) continue;
    throw InputError(fmt::format("[level.{}] needs a cost_per_metre, or {}", in_quotes(level.name),
                                 kProductKeys[static_cast<int>(rules_.utility)]));
  }
  levels.front().facility_products.clear();
  rules_.levels = std::move(levels);
  return given;
}

LevelRulesReader::Given LevelRulesReader::read_level(Section& table, LevelRules& level, bool has_facility,
                                                     const std::filesystem::path& path) {
  constexpr int kMostRuns = 16, kLargestSplit = 1024;
  constexpr double kMostReserve = 0.9, kMostDropPercent = 20, kMostVolts = 1e6;
  const Utility utility = rules_.utility;
  CatalogueReader catalogues(path, rules_.catalogue_files);
  const auto has = [&](std::string_view key) { return table.find(key) != nullptr; };
  Given given{.flat_links = has("cost_per_metre"),
              .reach = has("reach"),
              .simultaneity = utility != Utility::fibre && has("simultaneity")};

  table.number("cost_per_metre", level.cost_per_metre);
  table.number_or_false("reach", level.reach);
  if (const auto rows =
          catalogues.read(table, kProductKeys[static_cast<int>(utility)], product_columns(utility))) {
    given.products = !rows->empty();
    given.flat_links |= rows->empty();
    if (given.products) level.products.clear();
    for (const CatalogueRow& row : *rows) level.products.push_back(product_from(row, utility));
  }
  table.count("parallel_runs", level.parallel_runs, kMostRuns);
  table.number("reserve", level.reserve, kMostReserve);
  table.number("min_type_length", level.min_type_length);
  if (utility == Utility::power) {
    table.number("voltage", level.voltage, kMostVolts);
    table.number("max_drop_percent", level.max_drop_percent, kMostDropPercent);
  }
  if (utility != Utility::fibre) {
    read_simultaneity(table, level.simultaneity);
  } else if (const auto rows = catalogues.read(table, "ducts", {{"cost_per_metre"}, {"fibres", {}, true}})) {
    level.ducts.clear();
    for (const CatalogueRow& row : *rows) level.ducts.push_back({row.name, row.values[0], row.values[1]});
  }
  if (!has_facility) return given;

  given.flat_facility = has("facility_cost") || has("facility_capacity");
  table.text("facility", level.facility);
  table.number("facility_cost", level.facility_cost);
  table.number_or_false("facility_capacity", level.facility_capacity);
  table.number("site_cost", level.site_cost);
  if (const auto rows =
          catalogues.read(table, kFacilityKeys[static_cast<int>(utility)], facility_columns(utility))) {
    given.facility_products = !rows->empty();
    given.flat_facility |= rows->empty();
    if (given.facility_products) level.facility_products.clear();
    for (const CatalogueRow& row : *rows) level.facility_products.push_back(facility_from(row));
  }
  if (utility == Utility::fibre) {
    table.count("split", level.split, kLargestSplit);
    table.number("splitter_loss", level.splitter_loss, kMostDecibels);
  }
  return given;
}

// Returns whether the level's links or facility have lost the preset's catalogue. What exists already is of
// no known type, so it too is flat, unless the user's file asks for a catalogue.
bool LevelRulesReader::flatten(LevelRules& level, const Given& given, const TownFacts& facts) {
  const auto gives_way = [&](bool is_sized, bool has_own, bool is_flat, bool exists, std::string_view things,
                             std::string_view flat_keys, std::string_view catalogue_key) {
    const std::string table = "[level." + in_quotes(level.name) + "]";
    if (has_own && is_flat)
      throw InputError(
          fmt::format("{} has both {} and {}; remove one of them", table, catalogue_key, flat_keys));
    if (!is_sized || has_own || !(is_flat || exists)) return false;
    if (!is_flat) {
      rules_.notes.push_back(
          {"not-sized",
           fmt::format(
               "the {} of {} have a flat price, as the types of the existing ones are not known; give {} "
               "in {} to size them, with the existing ones as the cheapest type",
               things, in_quotes(level.name), catalogue_key, table)});
    }
    return true;
  };
  const int utility = static_cast<int>(rules_.utility);
  const bool links = gives_way(!level.products.empty(), given.products, given.flat_links, facts.has_cables,
                               "links", "cost_per_metre", kProductKeys[utility]);
  const bool facility = gives_way(!level.facility_products.empty(), given.facility_products,
                                  given.flat_facility, facts.has_facilities, "facilities",
                                  "facility_cost or facility_capacity", kFacilityKeys[utility]);
  if (facility) level.facility_products.clear();
  if (links) {
    const LevelRules& flat = flat_level(level.name) ? *flat_level(level.name) : flat_levels_.front();
    level.products.clear();
    if (level.cost_per_metre == kNoPrice) level.cost_per_metre = flat.cost_per_metre;
    if (!given.reach) level.reach = flat.reach;
  }
  return links || facility || given.flat_facility;
}

void LevelRulesReader::read_physics(Section& file) {
  constexpr double kHottest = 200, kMostBar = 100, kRoughest = 5, kSteepestGradient = 1e5, kFastestFlow = 100;
  constexpr double kDearestHeat = 1e6, kMostYearsOfLoss = 200, kMostJoints = 1000, kColdestGround = -50;
  if (rules_.utility == Utility::power) {
    file.section("power", [&](Section& table) { table.number("cos_phi", rules_.power.cos_phi, 1); });
  } else if (rules_.utility == Utility::heat) {
    file.section("heat", [&, &heat = rules_.heat](Section& table) {
      table.number("supply_temperature", heat.supply_temperature, kHottest);
      table.number("return_temperature", heat.return_temperature, kHottest);
      table.number_between("ground_temperature", heat.ground_temperature, kColdestGround, kHottest);
      table.number("roughness", heat.roughness, kRoughest);
      table.number("max_gradient", heat.max_gradient, kSteepestGradient);
      table.number("max_velocity", heat.max_velocity, kFastestFlow);
      table.number("pump_head", heat.pump_head, kMostBar);
      table.number("customer_pressure", heat.customer_pressure, kMostBar);
      table.number("lost_heat_price", heat.lost_heat_price, kDearestHeat);
      table.number("lost_heat_years", heat.lost_heat_years, kMostYearsOfLoss);
      table.number("full_load_hours", heat.full_load_hours, kHoursPerYear);
    });
  } else {
    file.section("fibre", [&, &fibre = rules_.fibre](Section& table) {
      table.number("budget", fibre.budget, kMostDecibels);
      table.number("margin", fibre.margin, kMostDecibels);
      table.number("loss_per_km", fibre.loss_per_km, kMostDecibels);
      table.number("connectors", fibre.connectors, kMostJoints);
      table.number("connector_loss", fibre.connector_loss, kMostDecibels);
      table.number("splices", fibre.splices, kMostJoints);
      table.number("splice_loss", fibre.splice_loss, kMostDecibels);
    });
  }
}

}  // namespace tiernet::geo
