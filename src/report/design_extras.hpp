// What a plan knows about its design beyond the ledger. All of it is optional.
#pragma once

#include <optional>
#include <string>
#include <vector>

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

struct DesignExtras {
  std::vector<std::string> link_names, facility_names;  ///< One for each part, or empty.
  /// By level and type, or empty.
  std::vector<std::vector<std::vector<PriceShare>>> price_shares;
  /// What arrives at each customer of the ledger, or empty.
  std::vector<std::optional<double>> readings;
  std::string reading_name, reading_unit;  ///< Such as "voltage" and "V".
  std::vector<Figure> figures;
};

}  // namespace tiernet
