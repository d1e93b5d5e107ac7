#pragma once

#include <optional>

#include "core/stop.hpp"
#include "protection/instance.hpp"

namespace tiernet::protection {

/// Paper D's yardstick: the least cost of fractional capacities on which all traffic can be routed anew after
/// any one link fails, less the cost of cheapest paths. Given traffic counts as a demand between its link's
/// ends. None if it is stopped or takes too much work.
///
/// Capacities are cut by metric inequalities. Those come from one small LP for each failure, whose columns
/// are shortest-path trees.
std::optional<double> rerouting_spare_cost(const ProtectionSpec& spec, const Stop& stop);

}  // namespace tiernet::protection
