#pragma once

#include <span>

#include "core/stop.hpp"
#include "steiner/instance.hpp"

namespace tiernet::steiner {

enum class Order {
  nearest_first,
  top_layer_first,  ///< Lower layers then build on the higher ones, and cannot block them.
};

/// The shortest-path heuristic (Takahashi and Matsuyama 1980) under the costs `guide`: joins the nearest
/// terminal until all are joined. With groups it can fail where a solution exists.
Solution construct(const Instance& instance, std::span<const Cost> guide, Order order, const Stop& stop);

}  // namespace tiernet::steiner
