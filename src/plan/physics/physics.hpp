// What each utility's physics gives a plan: safe figures for the solver beforehand, and exact ones
// afterwards. docs/physics.md states the formulas, and why the safe figures are safe.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/plan_folder.hpp"
#include "plan/rules.hpp"
#include "report/design_extras.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet::geo {

/// In a bill, the one item that is no investment.
inline constexpr const char* kLostHeatItem = "lost heat";

/// A level's catalogues and limit as the solver sees them, with a type for each product and at its full
/// price.
struct LevelSizes {
  std::vector<LinkType> links;
  std::vector<std::vector<PriceShare>> shares;  ///< By link type, or empty.
  std::vector<FacilityType> facilities;
  double max_drop = kNoLimit;
  double drop_exponent = 1;
};

/// A valid design, and what it was planned under.
struct Network {
  const Rules& rules;
  const TreeProblem& problem;
  const TreeDesign& design;
  const Ledger& ledger;
  const DesignExtras& extras;

  const LevelRules& level_of(int link) const { return rules.levels[design.links[link].level]; }
  /// Its level must be sized.
  const LinkProduct& product_of(int link) const {
    return level_of(link).products[ledger.links()[link].type.value_or(0)];
  }
  const LinkProduct& spare_product(int spare) const {
    return rules.levels.front().products[ledger.spare_links()[spare].type.value_or(0)];
  }
  /// Null if its step is not sized.
  const FacilityProduct* facility_product(int facility) const {
    const std::optional<int> type = ledger.facilities()[facility].type;
    return type ? &rules.levels[design.facilities[facility].level].facility_products[*type] : nullptr;
  }
};

/// What the exact calculation finds. Its lists run parallel to the ledger's, or are empty.
struct Assessment {
  struct Column {
    const char* name;
    std::vector<double> values;
  };

  std::vector<double> link_use, facility_use;  ///< As a share of what the product can carry.
  std::vector<double> link_drop;               ///< In percent, bar or dB.
  std::vector<Column> link_columns, facility_columns;
  std::vector<std::optional<double>> readings;
  const char* reading_name = "";
  const char* reading_unit = "";
  const char* reading_column = "";
  std::vector<Figure> figures;
  std::vector<Note> breaches;

  /// Notes a breach if `value` is above `limit`.
  void require(const Network& network, int node, std::string_view what, double value, double limit,
               std::string_view unit);
};

/// Throws InputError for limits that nothing can meet.
LevelSizes level_sizes(const Rules& rules, int level);

/// For each link, the least capacity of a type that truly holds it.
std::vector<double> needed_capacities(const Network& network);

/// It and the next are empty unless there is a design, and every level is sized.
Assessment assess(const Network& network);
/// Models for other programs' calculations.
PlanFiles model_files(const Network& network);

/// Links in the ledger's outward order, turned round.
inline std::vector<int> inwards(const std::vector<int>& outwards) {
  return {outwards.rbegin(), outwards.rend()};
}

/// What a part carries of its customers' peaks, which is 1 without simultaneity.
template <class Entry>
double coincidence(const Entry& part) {
  return part.total_load > 0 ? part.load / part.total_load : 1;
}

/// What each customer of the ledger draws when its source peaks. Unlike the loads that parts are sized for,
/// these add up along the network, as a load flow needs.
std::vector<double> loads_at_source_peak(const Network& network);

}  // namespace tiernet::geo
