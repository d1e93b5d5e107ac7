// Whether a feature is a street, and what the rules make of it.
#pragma once

#include <optional>
#include <string>

#include "streets/routes.hpp"

namespace tiernet::geo {

struct StreetPrice {
  RouteKind kind;         ///< Its price is infinite if it is closed.
  std::string attribute;  ///< The one that set the price; empty for the default.
};

/// What the feature is, such as "a railway", if it is something else than a street.
std::optional<std::string> other_than_a_street(const Layer& layer, const Feature& feature,
                                               const MapRules& rules);

/// Where a feature has a list of values, the dearest counts.
StreetPrice price_of(const Feature& feature, const MapRules& rules);

Grade grade_of(const Feature& feature, const StreetRules& rules);
bool takes_facility(const Feature& feature, const MapRules& rules);

}  // namespace tiernet::geo
