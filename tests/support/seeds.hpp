#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>
#include <type_traits>

#include "core/random.hpp"

namespace tiernet::testing {

/// `count` times TIERNET_SEED_FACTOR, rounded up.
inline long seed_count(int count) {
  const char* factor = std::getenv("TIERNET_SEED_FACTOR");
  return std::lround(std::ceil(count * (factor != nullptr ? std::stod(factor) : 1)));
}

/// Runs a property on `seed_count(count)` seeds, and stops at the first failure. A property that captures
/// anything may be counting its cases, so it never gets fewer than `count`.
template <class Property>
void for_each_seed(int count, const Property& property) {
  const long total = std::max<long>(seed_count(count), std::is_empty_v<Property> ? 0 : count);
  for (long seed = 0; seed < total && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    property(random);
  }
}

}  // namespace tiernet::testing
