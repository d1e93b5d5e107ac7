#pragma once

#include <vector>

#include "streets/routes.hpp"

namespace tiernet::geo {

/// Takes out of each line what runs within `tolerance` of a cheaper or longer one, so that a stretch which is
/// drawn many times is joined to the rest only once. What is left of a line ends within `tolerance` of the
/// one that stays. An existing line yields only to its own kind.
std::vector<RouteLine> without_overlaps(const std::vector<RouteLine>& lines,
                                        const std::vector<RouteKind>& kinds, double tolerance,
                                        std::vector<MapRepair>& repairs, const Stop& stop);

}  // namespace tiernet::geo
