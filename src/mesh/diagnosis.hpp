#pragma once

#include <string>

#include "mesh/instance.hpp"

namespace tiernet::mesh {

/// Causes of infeasibility that need no search: demands with no path, and cuts that are too thin.
std::vector<std::string> plain_obstacles(const MeshSpec& spec, const Instance& instance, const Stop& stop);

/// For a problem that only the search proved infeasible.
std::string general_obstacle(const Instance& instance);

}  // namespace tiernet::mesh
