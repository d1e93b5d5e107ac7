#pragma once

#include <string>
#include <vector>

#include "ring/instance.hpp"

namespace tiernet::ring {

/// Why a problem that was proved infeasible has no ring, in the user's terms.
std::vector<std::string> explain_no_ring(const RingSpec& spec, const Instance& instance);

}  // namespace tiernet::ring
