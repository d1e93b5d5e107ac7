#pragma once

#include <string>
#include <vector>

#include "report/design_extras.hpp"
#include "report/map_extras.hpp"
#include "tiernet/tree.hpp"

namespace tiernet {

/// The items for customers left out, by what their prizes stand for.
inline constexpr const char* kLostPrizeItem = "lost prize";
inline constexpr const char* kLoadWeightItem = "weight of unserved load";

struct BillItem {
  std::string item;   ///< "trench", "link", "spare link", "facility", one of the above, or a PriceShare's.
  std::string level;  ///< Empty for trenches, which the levels share.
  std::string kind;   ///< The kind of street or facility, where it is known.
  std::string type;
  std::string facility;  ///< Only in a bill by facility, where it is empty for the highest level.
  int count = 0;
  double length = 0;
  double cost = 0;
};

/// What a design buys, by item, level, type and kind. The costs add up to its objective.
std::vector<BillItem> bill_of_materials(const TreeProblem& problem, const TreeDesign& design,
                                        const MapExtras& map = {}, const DesignExtras& extras = {});

/// The same for each facility with the links that it feeds, whatever their kind of street.
std::vector<BillItem> bill_by_facility(const TreeProblem& problem, const TreeDesign& design,
                                       const MapExtras& map = {}, const DesignExtras& extras = {});

/// The items and a last row, "total". If customers are left out, a subtotal "construction" comes before them.
/// The columns `type` and `facility` are there if any item fills them. No text in it can run as a spreadsheet
/// formula.
std::string bill_of_materials_csv(const std::vector<BillItem>& items);

}  // namespace tiernet
