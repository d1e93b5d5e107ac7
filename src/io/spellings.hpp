// How files and flags spell each choice, in the order of its enumeration.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace tiernet {

/// An alternative of the variant `Problem`, by its index.
enum class Kind : std::uint8_t { tree, ring, protection, mesh, hubs };

inline constexpr std::array<std::string_view, 5> kKindNames = {"tree", "ring", "protection", "mesh", "hubs"};
inline constexpr std::array<std::string_view, 4> kStatusNames = {"optimal", "feasible", "infeasible",
                                                                 "unknown"};
inline constexpr std::array<std::string_view, 2> kPerGroupNames = {"exactly_one", "at_least_one"};
inline constexpr std::array<std::string_view, 2> kRoutingNames = {"joint", "shortest"};
inline constexpr std::array<std::string_view, 2> kSchemeNames = {"p-cycle", "ring"};
inline constexpr std::array<std::string_view, 6> kTopologyNames = {"star", "tree", "ring",
                                                                   "full", "mesh", "none"};
inline constexpr std::array<std::string_view, 2> kLayerNames = {"backbone", "access"};

template <std::size_t kCount, class Choice>
std::string_view spelling(const std::array<std::string_view, kCount>& names, Choice choice) {
  return names.at(static_cast<std::size_t>(choice));
}

}  // namespace tiernet
