// What the values in a map's attribute table mean, in the forms that OpenStreetMap's many converters give
// them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "streets/layer.hpp"
#include "streets/map_rules.hpp"

namespace tiernet::geo {

/// The values of an attribute, in lower case: one, or those of a list such as "['a', 'b']" or "a;b".
std::vector<std::string> values_of(const Feature& feature, std::string_view attribute);

/// Whether the attribute has a value other than a spelling of no.
bool is_set(const Feature& feature, std::string_view attribute);

/// The values of the first of `highway`, `fclass` and `type` that the feature has.
std::vector<std::string> street_classes(const Feature& feature);

bool is_among(std::string_view word, std::span<const std::string> words);
bool is_among(std::string_view word, std::initializer_list<std::string_view> words);

/// The rule of `selection` that turns the feature down, such as "skip.building", if one does.
std::optional<std::string> turned_down_by(const Selection& selection, const Feature& feature);

/// The level that a feature's attribute names, if it names one. A storey is none. Throws InputError for any
/// other value.
std::optional<int> level_of(const Layer& layer, const Feature& feature, const std::string& attribute,
                            const Levels& levels);

}  // namespace tiernet::geo
