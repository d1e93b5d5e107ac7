// A planner's prices and limits. The presets in presets/ explain each field; see also docs/rules.md.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "report/design_extras.hpp"
#include "streets/map_rules.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::geo {

inline constexpr double kHoursPerYear = 8760;

/// The largest price, load or length that rules and options may give.
inline constexpr double kMostAmount = 1e12;

/// In the order of the presets' names.
enum class Utility : std::uint8_t { fibre, power, heat };

/// A cable or pipe, or several of them side by side.
struct LinkProduct {
  std::string name;
  double cost_per_metre = 0;             ///< Of all runs. The other figures are those of one.
  double size = 0;                       ///< Fibres, amperes, or millimetres inside.
  double resistance = 0, reactance = 0;  ///< In ohms per km.
  double heat_loss = 0;                  ///< In W/(m K).
  int runs = 1;
};

struct FacilityProduct {
  std::string name;
  double cost = 0;
  double size = 0;  ///< Ports, kVA or kW.
  double uk_percent = 4, load_loss_percent = 1;
};

struct Duct {
  std::string name;
  double cost_per_metre = 0;
  double fibres = 0;  ///< Of the largest cable that it takes.
};

/// Links or facilities with products are sized, and those without have a flat price. The price of the
/// cheapest product stands in for the flat one, and each type costs the problem what it adds to that.
struct LevelRules {
  std::string name;
  double cost_per_metre = 0;
  double reach = kNoLimit;
  // The facility that feeds this level; the highest level has none.
  std::string facility = "facility";
  double facility_cost = 0;
  double facility_capacity = kNoLimit;

  std::vector<LinkProduct> products{};  ///< From the smallest up.
  std::vector<FacilityProduct> facility_products{};
  std::vector<Duct> ducts{};
  double site_cost = 0;  ///< Of a sized facility, whatever its type.
  int parallel_runs = 1;
  double reserve = 0;
  double min_type_length = 0;
  Simultaneity simultaneity{};
  double voltage = 0, max_drop_percent = 5;
  int split = 1;
  double splitter_loss = 0;
};

struct PowerRules {
  double cos_phi = 0.95;
};

struct HeatRules {
  double supply_temperature = 80, return_temperature = 50, ground_temperature = 10;
  double roughness = 0.05;
  double max_gradient = 250, max_velocity = 3;
  double pump_head = 10, customer_pressure = 0.7;
  double lost_heat_price = 0, lost_heat_years = 0, full_load_hours = 1800;
};

struct FibreRules {
  double budget = 28, margin = 3;
  double loss_per_km = 0.35;
  double connectors = 0, connector_loss = 0, splices = 0, splice_loss = 0;
};

struct RevenueRules {
  double tariff = 0, running_cost = 0;  ///< For a unit of load and a year.
  double connection_fee = 0;
  double take_up = 1, discount_rate = 0;
  int years = 1;

  bool is_given() const { return tariff > 0 || connection_fee > 0; }
};

struct ProtectionRules {
  double max_cut_load = kNoLimit;
  double street_width = 0;
};

struct Rules : MapRules {
  Utility utility = Utility::fibre;
  std::string currency, load_unit;
  std::vector<LevelRules> levels;
  PowerRules power;
  HeatRules heat;
  FibreRules fibre;
  RevenueRules revenue;
  ProtectionRules protection;
  double budget = kNoLimit;  ///< It and the next come from the options, not from a file.
  std::optional<double> coverage;
  std::vector<std::filesystem::path> catalogue_files;
  std::vector<Note> notes;  ///< On keys that may not do what their author meant.

  // What follows from the rest.
  TreeSizes sizes;
  std::vector<std::vector<std::vector<PriceShare>>> price_shares;

  int level_count() const { return static_cast<int>(levels.size()); }
  /// Fibres are counted by homes, whatever the report calls those.
  bool counts_homes() const {
    return load_unit == "homes" || (utility == Utility::fibre && !levels.back().products.empty());
  }
};

/// What a town's layers say about the levels.
struct TownFacts {
  bool has_cables = false, has_facilities = false, has_sites = false;
  std::set<std::string> level_names{};  ///< In lower case.
};

std::string_view preset_name(Utility utility);

/// The commented TOML of "fibre", "power" or "heat". Throws InputError for any other name.
std::string preset_text(std::string_view name);

/// A user's changes to a preset.
struct RulesFile {
  std::filesystem::path path;
  std::string text;
};
/// Throws InputError, like the next two.
RulesFile read_rules_file(const std::filesystem::path& path);

/// A preset, with the keys of a user's file in place of its own. Catalogues are found from the file's folder,
/// so a text without a path can name none.
Rules parse_rules(std::string_view preset, const RulesFile& file, const TownFacts& facts = {});
Rules read_rules(std::string_view preset, const std::optional<std::filesystem::path>& file = {});

}  // namespace tiernet::geo
