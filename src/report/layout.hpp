#pragma once

#include <vector>

#include "report/design_view.hpp"
#include "report/map_extras.hpp"

namespace tiernet {

/// A position for each mark: its own or, where it has none, one that suits the strokes.
std::vector<MapPoint> lay_out(const DesignView& view);

}  // namespace tiernet
