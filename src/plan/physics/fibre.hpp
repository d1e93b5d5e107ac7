// A passive optical network. Loads are homes. Each home has a fibre of its own on the lowest level, and each
// facility holds the splitters that put its level's fibres onto fewer of the level above.
#pragma once

#include "plan/physics/physics.hpp"

namespace tiernet::geo {

LevelSizes fibre_sizes(const Rules& rules, int level);
Assessment assess_fibre(const Network& network);

/// For each link, the homes that the fibres in use on it could serve. It is more than the link's load,
/// since a splitter that is partly used still takes a whole fibre.
std::vector<double> homes_on_whole_fibres(const Network& network);

}  // namespace tiernet::geo
