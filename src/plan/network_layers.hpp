#pragma once

#include <string>

#include "plan/town_problem.hpp"

namespace tiernet::geo {

/// The bytes of a GeoPackage in the streets' coordinate system, with the layers links, facilities, customers,
/// sources, unserved and repairs. The costs of links, facilities and lost prizes add up to the objective.
std::string network_geopackage(const TownProblem& plan, const TreeDesign& design, const LocalFrame& frame);

}  // namespace tiernet::geo
