#pragma once

#include "core/random.hpp"
#include "core/stop.hpp"
#include "protection/instance.hpp"

namespace tiernet::protection {

struct OddCut {
  std::vector<int> edges;
  double traffic;  ///< The units that must cross it, an odd number.
};

/// Cuts across which `protection` exceeds an odd traffic by less than one. They are the sets met while growing
/// from each node, always by the neighbour that leaves the least to spare.
std::vector<OddCut> find_odd_cuts(const Instance& instance, std::span<const double> protection, Random& random,
                                  const Stop& stop);

}  // namespace tiernet::protection
