// Wong's dual ascent (1984), in the lazy form of Pajor, Uchoa and Werneck (2018).
//
// The nodes that reach a terminal over arcs of zero reduced cost form its component. While that holds neither
// the root nor another waiting terminal, the dual of the cut around it is raised until one more arc is tight.
// Small cuts go first, because they use up the least reduced cost.
#pragma once

#include <functional>
#include <span>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "steiner/dual/rows.hpp"

namespace tiernet::steiner {

struct AscentSettings {
  /// The arcs of a good solution. An optimal dual has no cut that an optimum crosses twice, so such cuts
  /// wait.
  std::span<const int> guide = {};
  /// An arc that is left with at most this share of a step counts as tight. That gives away a little of the
  /// bound for far fewer steps.
  double coarseness = 0;
  /// Called with each cut, its dual and the terminal that it surrounds.
  std::function<void(std::span<const int>, Cost, int)> on_cut = {};
  /// The same, but with the nodes inside the cut. Those of the terminal's earlier cuts may be left out.
  std::function<void(std::span<const int>, Cost, int)> on_growth = {};
  /// A component is searched afresh on each turn, so it keeps the turn until its cut is this many times as
  /// large as the next one's. More is faster, and gives a weaker bound.
  double patience = 2;
};

/// What a unit of an ascent's effort takes in the work of the other methods.
inline constexpr long kWorkPerAscentUnit = 4;

/// Raises `dual`, to kInfiniteCost if a terminal cannot be reached. It ignores groups. Returns its effort,
/// which grows with the arcs that it has looked at.
long ascend(const Instance& instance, DualBound& dual, const AscentSettings& settings, Random& random,
            const Stop& stop);

}  // namespace tiernet::steiner
