#pragma once

#include "io/named_design.hpp"
#include "plan/physics/physics.hpp"

namespace tiernet::geo {

/// Gives each link and facility a short name, such as LV12 or T3: the initials of its level or kind, and a
/// number. A part of the earlier design keeps its name, and no new part takes the name of one that is gone.
void name_parts(const Network& network, const std::optional<NamedTreeDesign>& earlier, DesignExtras& extras);

}  // namespace tiernet::geo
