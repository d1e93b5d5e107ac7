#pragma once

#include <cstdint>
#include <string>

namespace tiernet::geo {

inline constexpr int kMostExampleBuildings = 100'000;

/// The bytes of a GeoPackage with the layers streets, buildings and source of an invented town. It has
/// exactly `buildings` outlines, each beside a street that leads to the source.
std::string example_town(int buildings, std::uint64_t seed);

}  // namespace tiernet::geo
