// The types for a tree whose routes are fixed.
//
// Without a drop limit each part takes its cheapest type. With one, a dynamic programme keeps for each link
// the pairs of worst drop and cost that no other pair beats. It is exact unless a link has hundreds of pairs,
// and then thins them. It always finds types that keep the limit if there are any.
#pragma once

#include <optional>
#include <span>

#include "tree/limits/layout.hpp"

namespace tiernet::tree {

/// The design with this layout, whose arcs must form a tree from the root, with the type and load of each
/// part. If `types` has an entry for each arc of the instance, the parts take those types. The design may
/// break limits.
TreeDesign size_design(const LimitedInstance& limited, const Layout& layout, std::span<const int> types = {});

/// A ring of a design, and what it supplies.
struct LoadedRing {
  std::vector<int> edges;
  std::vector<int> first_links;  ///< The arcs by which supply enters it.
  double load = 0;
};
std::vector<LoadedRing> rings_of(const LimitedInstance& limited, const Layout& layout);

/// By how much the rings' loads pass the largest type, added up.
double ring_overload(const LimitedInstance& limited, const Layout& layout);

}  // namespace tiernet::tree
