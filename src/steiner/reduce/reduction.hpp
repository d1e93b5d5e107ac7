#pragma once

#include <span>
#include <vector>

#include "steiner/instance.hpp"

namespace tiernet::steiner {

/// A smaller instance that stands for a larger one. The origins of any solution's arcs, with `fixed`, hold a
/// solution of the larger one that costs at most `offset` more, and the optima differ by exactly `offset`.
struct Reduction {
  Instance instance;
  Lists origins;
  std::vector<int> fixed;
  Cost offset = 0;

  Reduction() = default;
  explicit Reduction(DerivedInstance derived)
      : instance(std::move(derived.instance)), origins(std::move(derived.origins)) {}

  /// Appends the origins of `arcs`.
  void expand(std::span<const int> arcs, std::vector<int>& into) const;
  /// Lists of this instance's arcs, as lists of their origins.
  Lists expanded(const Lists& lists) const;
  /// Follows this reduction by one of its instance.
  void then(Reduction next);
};

/// Parts that share only the root, and no group: each can be solved alone. Parts with no terminal are left
/// out.
std::vector<Reduction> independent_parts(const Reduction& whole);

}  // namespace tiernet::steiner
