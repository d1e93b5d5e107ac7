// Joins ducts and cables to the streets that they come near.
#pragma once

#include <span>

#include "streets/street_network.hpp"

namespace tiernet::geo {

/// Adds a tap wherever an existing line begins or ceases to run beside a street, crosses one, or ends near
/// one.
void tap_existing_lines(StreetNetwork& network, const MapRules& rules, const Stop& stop);

/// Adds a tap from each of these junctions to each kind of existing line beside it.
void tap_existing_lines_at(StreetNetwork& network, std::span<const int> junctions, const MapRules& rules);

/// Two lines that are tapped at one point of a street would be spliced for nothing, though they may only
/// cross there. So each but the first that runs on past the point pays for a short trench at least.
void charge_splices(StreetNetwork& network);

}  // namespace tiernet::geo
