// Eight numbers that are worked on at once, in the vector extension that GCC and Clang share.
#pragma once

#include <cstdint>

namespace tiernet::tree {

inline constexpr int kLanes = 8;

// Code for AVX2 and code without it must agree on the alignment, so it is stated.
using Lanes __attribute__((vector_size(kLanes * sizeof(float)), aligned(alignof(float)))) = float;
using LaneIndices __attribute__((vector_size(kLanes * sizeof(std::int32_t)), aligned(alignof(float)))) =
    std::int32_t;

/// A template argument loses the stated alignment, so containers hold lanes in this.
struct LaneBlock {
  Lanes lanes{};
};

}  // namespace tiernet::tree
