// Streets, ducts and cables as priced lines.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "streets/findings.hpp"
#include "streets/layer.hpp"
#include "streets/map_rules.hpp"

namespace tiernet::geo {

struct RouteKind {
  /// A joint is a new trench that joins something to the streets. No drop starts from one.
  enum class Use : std::uint8_t { street, duct, cable, joint };

  std::string name;
  Use use = Use::street;
  double trench_per_metre = 0;
  double cable_factor = 1;          ///< The share of a new cable's price that is paid here.
  std::optional<int> only_level{};  ///< An existing cable's.

  bool carries(int level) const { return only_level.value_or(level) == level; }
  bool exists() const { return use == Use::duct || use == Use::cable; }
  bool operator==(const RouteKind&) const = default;
};

/// The index of this kind, which is added if it is new.
int kind_index(std::vector<RouteKind>& kinds, const RouteKind& kind);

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
  Grade grade{};
  bool takes_facility = true;
  std::string name{};
};

struct Routes {
  std::vector<RouteKind> kinds;
  std::vector<RouteLine> streets, existing;
  std::vector<RouteLine> closed;  ///< Streets that the rules close. They only explain what cannot be reached.
  /// As in OpenStreetMap, where a bridge shares a node only with what it meets.
  bool shared_vertices_join = false;
};

/// A line's points without those that lie where the one before does. It may be left with one.
Line without_repeats(const Line& line);

/// Adds a line for each part of each street. Throws InputError.
void add_streets(const Layer& layer, const MapRules& rules, Routes& routes, Findings& findings);

/// The same for a layer of ducts or cables.
void add_existing(const Layer& layer, RouteKind::Use use, const MapRules& rules, const Levels& levels,
                  Routes& routes, Findings& findings);

}  // namespace tiernet::geo
