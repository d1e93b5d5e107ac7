// What a plan made from map layers knows beyond its tree problem. All of it is optional.
#pragma once

#include <string>
#include <vector>

#include "streets/map_marks.hpp"
#include "tiernet/tree.hpp"

namespace tiernet {

inline MapPoint position_of(const TreeNode& node) {
  return {node.x.value_or(0), node.y.value_or(0)};
}

struct MapExtras {
  std::vector<MapLine> edge_shapes;     ///< One per edge, from `from` to `to`. If empty, edges are straight.
  std::vector<std::string> edge_kinds;  ///< One per edge, such as "residential" or "drop"; or empty.
  std::vector<std::string> street_names;    ///< One per edge, or empty.
  std::vector<std::string> facility_names;  ///< One per step down, such as "cabinet"; or empty.
  std::vector<MapLine> streets;             ///< The background. If empty, the problem's edges are drawn.
  std::vector<MapLine> buildings;
  std::vector<MapLine> no_go_areas, barriers;
  std::vector<LeftOut> left_out;
  std::vector<MapRepair> repairs;
  std::vector<UnservedCustomer> unserved;
  std::string currency, length_unit, load_unit;

  std::string facility_name(int step) const {
    return facility_names.empty() ? "facility" : facility_names[step];
  }
};

}  // namespace tiernet
