#pragma once

#include <optional>

#include "protection/master.hpp"

namespace tiernet::protection {

struct CycleListing {
  std::vector<std::vector<int>> cycles;  ///< The least reduced cost first.
  double left_out;                       ///< No other cycle has a reduced cost below this.
  double least = -kNoLimit;              ///< No cycle at all has. Only a diagram knows it.
};

/// The `most` cycles of least reduced cost among those at or below `limit`, by a depth-first search that
/// keeps to paths that can still close cheaply enough. None if that takes more than `work` looks at a link.
std::optional<CycleListing> list_cycles(const Instance& instance, const Prices& prices, double limit,
                                        std::size_t most, long work, const Stop& stop);

}  // namespace tiernet::protection
