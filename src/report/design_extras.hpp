// What a plan knows about its design beyond the ledger. All of it is optional.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "report/result_table.hpp"
#include "streets/map_marks.hpp"

namespace tiernet {

/// A result for the whole network, such as its worst drop.
struct Figure {
  std::string key;  ///< Its name in design.json.
  std::string label;
  double value = 0;
  std::string unit;
};

/// A share of a link type's price that the bill lists apart, such as its duct.
struct PriceShare {
  std::string item, name;
  double cost_per_length = 0;
};

/// What the customers' prizes stand for.
enum class Prizes : std::uint8_t {
  none,
  revenue,
  weights,  ///< They are no money: they make the solver serve the most load that a budget allows.
  zero,     ///< They only let a coverage leave customers out.
};

/// When each part is built, counting from 1. Each list runs parallel to the ledger's, or is empty.
struct BuildYears {
  using List = std::vector<std::optional<int>>;
  List links, spare_links, facilities, customers;
  List trenches;  ///< By edge.
};

/// A difference from an earlier design.
struct MapChange {
  bool is_added = false;  ///< Else removed.
  std::string part;       ///< Such as "feeder link" or "cabinet".
  std::string name;
  MapLine shape;  ///< One point for a facility.
};

struct DesignExtras {
  std::vector<std::string> link_names, spare_names, facility_names;  ///< One for each part, or empty.
  /// By level and type, or empty.
  std::vector<std::vector<std::vector<PriceShare>>> price_shares;
  /// What arrives at each customer of the ledger, or empty.
  std::vector<std::optional<double>> readings;
  std::string reading_name, reading_unit;  ///< Such as "voltage" and "V".
  std::vector<Figure> figures;
  std::vector<double> link_use, facility_use;  ///< As shares of the products' ratings, or empty.

  Prizes prizes = Prizes::none;
  std::optional<double> most_served_load;            ///< Proved, if prizes are weights.
  std::vector<std::optional<double>> joining_costs;  ///< For each customer of the ledger, or empty.
  bool is_edited = false;                            ///< The bound holds only under edits.
  BuildYears years;
  std::vector<MapChange> changes;
  std::vector<ResultTable> tables;
  std::vector<std::string> notes;
};

/// An entry of a list that may be empty; the type's default if it is.
template <class Value>
Value entry_of(const std::vector<Value>& list, std::size_t index) {
  return list.empty() ? Value() : list[index];
}

/// Why a design leaves out a customer that it could serve.
inline const char* left_out_reason(Prizes prizes, bool has_budget) {
  if (prizes == Prizes::weights) return "the budget does not reach it";
  if (prizes == Prizes::zero) return "the coverage is met without it";
  return has_budget ? "it costs more than its prize, or the budget does not reach it"
                    : "it costs more than its prize";
}

}  // namespace tiernet
