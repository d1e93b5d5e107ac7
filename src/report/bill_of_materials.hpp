#pragma once

#include <string>
#include <vector>

#include "report/map_extras.hpp"
#include "tiernet/tree.hpp"

namespace tiernet {

struct BillItem {
  std::string item;   ///< "trench", "link", "facility" or "lost prize".
  std::string level;  ///< Empty for trenches, which the levels share.
  std::string kind;   ///< The kind of street or facility, where it is known.
  int count = 0;
  double length = 0;
  double cost = 0;
};

/// What a design buys, by item, level and kind. The costs add up to its objective.
std::vector<BillItem> bill_of_materials(const TreeProblem& problem, const TreeDesign& design,
                                        const MapExtras& extras = {});

/// The items and a last row, "total". No text in it can run as a spreadsheet formula.
std::string bill_of_materials_csv(const std::vector<BillItem>& items);

}  // namespace tiernet
