// The largest input that is accepted. docs/limits.md states these.
#pragma once

#include <cstddef>

namespace tiernet {

inline constexpr std::size_t kMostTextBytes = std::size_t{1} << 29;
inline constexpr std::size_t kMostRulesBytes = 250'000;
/// A format is told from the top of a file: this many lines with text, within this many bytes.
inline constexpr int kMostTitleLines = 30;
inline constexpr std::size_t kMostTitleBytes = std::size_t{1} << 20;
inline constexpr std::size_t kDeepestNesting = 64;
inline constexpr std::size_t kMostNodes = 10'000'000;
inline constexpr std::size_t kMostEdges = 20'000'000;
/// For what grows with the square of the nodes: complete graphs and uniform demands.
inline constexpr int kMostPairedPlaces = 3000;
inline constexpr std::size_t kMostLevels = 64;
/// Nodes and edges, times levels. The layered graph's arcs are numbered in 32 bits.
inline constexpr std::size_t kMostLayeredItems = 200'000'000;
/// Of any one amount, and of all costs together. Below 2^53, so that whole numbers stay exact.
inline constexpr double kLargestAmount = 9e15;

}  // namespace tiernet
