// Branch and cut for access stars, and branch, cut and price for other clusters. See master.hpp.
#pragma once

#include <functional>

#include "hubs/instance.hpp"
#include "hubs/pace.hpp"

namespace tiernet::hubs {

/// Takes clusters near an LP's point, which may leave nodes out.
using Suggest = std::function<void(const std::vector<Cluster>&)>;

/// Whether the method applies, and its LP fits in memory.
bool suits_master_search(const Instance& instance);

/// Settles the record, unless it is stopped first or rounding keeps a node from being closed.
void search_master(const Instance& instance, const Suggest& suggest, Record& record, Pace& pace);

}  // namespace tiernet::hubs
