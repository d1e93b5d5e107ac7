// The types for a tree whose routes are fixed.
//
// Without a drop limit each part takes its cheapest type. With one, a dynamic programme keeps for each link
// the pairs of worst drop and cost that no other pair beats. It is exact unless a link has hundreds of pairs,
// and then thins them. It always finds types that keep the limit if there are any.
#pragma once

#include <optional>
#include <span>

#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

/// The design with these arcs, which must form a tree from the root, with the type and load of each part. If
/// `types` has an entry for each arc of the instance, the parts take those types. The design may break
/// limits.
TreeDesign size_design(const LimitedInstance& limited, std::span<const int> arcs,
                       std::span<const int> types = {});

}  // namespace tiernet::tree
