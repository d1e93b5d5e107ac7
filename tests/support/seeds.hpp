#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <string>

#include "core/random.hpp"

namespace tiernet::testing {

/// `count` times TIERNET_SEED_FACTOR, rounded up.
inline long seed_count(int count) {
  const char* factor = std::getenv("TIERNET_SEED_FACTOR");
  return std::lround(std::ceil(count * (factor != nullptr ? std::stod(factor) : 1)));
}

/// False in a short run, whose few cases say nothing of how often something happens.
inline bool runs_all_seeds() {
  return seed_count(100) >= 100;
}

/// Runs a property on `seed_count(count)` seeds from TIERNET_FIRST_SEED or 0, and stops at the first failure.
template <class Property>
void for_each_seed(int count, const Property& property) {
  const char* asked = std::getenv("TIERNET_FIRST_SEED");
  const long first = asked != nullptr ? std::stol(asked) : 0;
  const long end = first + seed_count(count);
  for (long seed = first; seed < end && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    property(random);
  }
}

}  // namespace tiernet::testing
