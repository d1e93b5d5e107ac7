#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>
#include <type_traits>

#include "core/random.hpp"

namespace tiernet::testing {

/// Runs a property on `count` seeds, or on TIERNET_SEED_FACTOR times as many, and stops at the first failure.
/// A property that captures anything may be counting its cases, so it never gets fewer than `count`.
template <class Property>
void for_each_seed(int count, const Property& property) {
  const char* setting = std::getenv("TIERNET_SEED_FACTOR");
  const double least_factor = std::is_empty_v<Property> ? 0 : 1;
  const double factor = std::max(setting != nullptr ? std::stod(setting) : 1, least_factor);
  const long total = std::lround(std::ceil(count * factor));
  for (long seed = 0; seed < total && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    property(random);
  }
}

}  // namespace tiernet::testing
