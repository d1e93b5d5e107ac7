#pragma once

#include <string>
#include <vector>

#include "hubs/instance.hpp"

namespace tiernet::hubs {

/// Plain causes of infeasibility, in the user's terms. If there are none, the instance's ranges are not
/// empty.
std::vector<std::string> plain_obstacles(const Instance& instance);

}  // namespace tiernet::hubs
