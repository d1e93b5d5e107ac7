#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <string>

#include "core/random.hpp"

namespace tiernet::testing {

/// Runs a property on `count` seeds, or on TIERNET_SEED_FACTOR times as many, and stops at the first failure.
template <class Property>
void for_each_seed(int count, const Property& property) {
  const char* factor = std::getenv("TIERNET_SEED_FACTOR");
  const long total = std::lround(std::ceil(count * (factor != nullptr ? std::stod(factor) : 1)));
  for (long seed = 0; seed < total && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    property(random);
  }
}

}  // namespace tiernet::testing
