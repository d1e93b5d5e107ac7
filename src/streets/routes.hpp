// Streets, ducts and cables as priced lines.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "streets/layer.hpp"
#include "streets/map_rules.hpp"

namespace tiernet::geo {

struct RouteKind {
  enum class Use : std::uint8_t { street, duct, cable };

  std::string name;
  Use use = Use::street;
  double trench_per_metre = 0;
  double cable_factor = 1;          ///< The share of a new cable's price that is paid here.
  std::optional<int> only_level{};  ///< An existing cable's.

  bool carries(int level) const { return only_level.value_or(level) == level; }
};

/// Lines that cross meet only if they have the same grade.
struct Grade {
  int layer = 0;
  bool bridge = false;
  bool tunnel = false;

  bool in_the_open() const { return !bridge && !tunnel; }
  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 in the generated comparison for a pointer.
  auto operator<=>(const Grade&) const = default;
};

struct RouteLine {
  Line points;  ///< Two or more, with no two in a row at the same place.
  int kind = 0;
  Grade grade;
};

struct Routes {
  std::vector<RouteKind> kinds;
  std::vector<RouteLine> lines;

  /// The index of the kind with this name, which is added if it is new.
  int kind_index(const RouteKind& kind);
};

/// The level that a feature's attribute names, if it names one. Throws InputError for an unknown name.
std::optional<int> level_of(const Layer& layer, const Feature& feature, const std::string& attribute,
                            const Levels& levels);

/// Adds a layer's lines, one for each part. What it leaves out or splits is added to `repairs`.
void add_routes(const Layer& layer, RouteKind::Use use, const MapRules& rules, const Levels& levels,
                Routes& routes, std::vector<MapRepair>& repairs);

}  // namespace tiernet::geo
