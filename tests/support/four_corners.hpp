// One small problem of each kind but the tree, on the corners a, b, c and d of a square, each with a valid
// design. The edges are ab, bc, cd, da, and then the diagonals ac and bd.
#pragma once

#include "io/formats.hpp"

namespace tiernet::corners {

template <class Kind>
Kind parsed(const std::string& text, const ReadOptions& options = {}) {
  return std::get<Kind>(parse_problem(text, options));
}

inline constexpr const char* kRing = R"({"tiernet": 1, "problem": "ring", "max_length": 11,
  "nodes": [{"id": "a", "revenue": 9, "required": true}, {"id": "b", "group": "g"}, {"id": "c", "revenue": 4},
            {"id": "d", "revenue": -1}],
  "pairs": [{"from": "a", "to": "c", "revenue": 2.5}, {"from": "b", "to": "d", "revenue": -7}],
  "edges": [{"from": "a", "to": "b", "cost": 1}, {"from": "b", "to": "c", "cost": 2, "length": 5},
            {"from": "c", "to": "d", "cost": 3}, {"from": "d", "to": "a", "cost": -1},
            {"from": "a", "to": "c", "cost": 5}, {"from": "b", "to": "d", "cost": 6, "id": "long"}]})";
inline constexpr const char* kRingDesign = R"({"ring": ["a", "b", "c"]})";
inline constexpr double kRingCost = -7.5;

inline constexpr const char* kProtection = R"({"tiernet": 1, "problem": "protection", "routing": "shortest",
  "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}, {"id": "d"}],
  "demands": [{"from": "a", "to": "c", "volume": 2}],
  "edges": [{"from": "a", "to": "b"}, {"from": "b", "to": "c"}, {"from": "c", "to": "d", "working": 1},
            {"from": "d", "to": "a", "unit_cost": 2}, {"from": "a", "to": "c"}, {"from": "b", "to": "d", "unit_cost": 3}]})";
inline constexpr const char* kProtectionDesign =
    R"({"cycles": [{"nodes": ["a", "b", "c", "d"]}], "routes": [{"demand": 0, "volume": 2, "nodes": ["a", "c"]}]})";
inline constexpr double kProtectionCost = 8;

inline constexpr const char* kMesh = R"({"tiernet": 1, "problem": "mesh", "splittable": false,
  "nodes": [{"id": "a", "group": "x", "hub_cost": 1}, {"id": "b", "group": "y"}, {"id": "c", "group": "z"},
            {"id": "d", "group": "z", "hub_cost": 9}],
  "demands": [{"from": "x", "to": "z", "volume": 3}, {"from": "y", "to": "z", "volume": 1}],
  "edges": [{"from": "a", "to": "b", "cost": 1, "unit_cost": 1}, {"from": "b", "to": "c", "cost": 2, "unit_cost": 1, "capacity": 4},
            {"from": "c", "to": "d", "cost": 3}, {"from": "d", "to": "a", "cost": 4},
            {"from": "a", "to": "c", "cost": 20}, {"from": "b", "to": "d", "cost": 6}]})";
inline constexpr const char* kMeshDesign =
    R"({"hubs": ["a", "b", "c"], "links": [{"edge": 0}, {"from": "c", "to": "b"}],
  "routes": [{"demand": 0, "volume": 3, "edges": [0, 1]}, {"demand": 1, "volume": 1, "edges": [1]}]})";
inline constexpr double kMeshCost = 11;

inline constexpr const char* kHubs =
    R"({"tiernet": 1, "problem": "hubs", "backbone": "tree", "access": "star",
  "cluster_size": {"max": 3},
  "nodes": [{"id": "a", "hub": true, "hub_cost": 2}, {"id": "b"}, {"id": "c", "hub_cost": -1}, {"id": "d"}],
  "demands": [{"from": "b", "to": "d", "volume": 2}], "pairs": [{"from": "c", "to": "d", "revenue": 4}],
  "edges": [{"from": "a", "to": "b", "cost": [9, 1], "unit_cost": [1, 2]}, {"from": "b", "to": "c", "cost": [9, 9]},
            {"from": "c", "to": "d", "cost": [9, 1]}, {"from": "d", "to": "a", "cost": [9, 9]},
            {"from": "a", "to": "c", "cost": [3, 9], "unit_cost": [1, 5]}, {"from": "b", "to": "d", "cost": [null, 20]}]})";
inline constexpr const char* kHubsDesign = R"({
  "clusters": [{"nodes": ["a", "b"], "hubs": ["a"]}, {"nodes": ["c", "d"], "hubs": ["c"]}],
  "links": [{"edge": 4, "layer": "backbone"}, {"from": "a", "to": "b", "layer": "access"}, {"edge": 2, "layer": "access"}]})";
inline constexpr double kHubsCost = 8;

}  // namespace tiernet::corners
