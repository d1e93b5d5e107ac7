#pragma once

#include <vector>

#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

/// A design without its sizes. A chain of spare links is one spare arc, with *idle* links that lead up to it
/// and serve nobody.
struct Layout {
  std::vector<int> arcs{};    ///< One at most into each state.
  std::vector<int> spares{};  ///< Links of the highest level, in either direction.
};

/// The design need not be valid.
Layout layout_of(const LimitedInstance& limited, const TreeDesign& design);

}  // namespace tiernet::tree
