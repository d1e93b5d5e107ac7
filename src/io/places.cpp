#include "io/places.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/display.hpp"
#include "core/validation.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet {

void set_attribute(GraphAttributes& attributes, std::string_view name, std::string value) {
  const std::string key = folded(name);
  if (key == name || !attributes.contains(key)) attributes[key] = std::move(value);
}

std::optional<double> numeric_attribute(const GraphAttributes& attributes,
                                        std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const auto found = attributes.find(name);
    if (found == attributes.end() || trimmed(found->second).empty() || means_missing(found->second)) continue;
    if (const auto value = parse_typed_number(found->second)) return value;
    throw InputError(
        fmt::format("{} is {}, but must be a number such as 1234.5", name, in_quotes(found->second)));
  }
  // These formats allow any attribute, but a misspelt length must not pass for none.
  const std::string_view meant = *names.begin();
  for (const auto& [name, value] : attributes) {
    if (name != meant && name != "altitude" && name != "height" && name != "road" && name != "price" &&
        is_slip_for(name, meant))
      throw InputError("unknown attribute " + in_quotes(name) + did_you_mean(name, {&meant, 1}));
  }
  return std::nullopt;
}

bool look_like_degrees(const std::vector<Place>& places) {
  std::array<double, 2> low{kNoLimit, kNoLimit}, high{-kNoLimit, -kNoLimit};
  bool has_decimals = false;
  for (const Place& place : places) {
    if (!place.could_be_degrees()) return false;
    for (int axis = 0; axis < 2 && place.is_located(); ++axis) {
      const double value = (axis == 0 ? place.x : place.y).value_or(0);
      low[axis] = std::min(low[axis], value);
      high[axis] = std::max(high[axis], value);
      has_decimals |= value != std::floor(value);
    }
  }
  return has_decimals &&
         std::max({low[0], low[1], -high[0], -high[1]}) > std::max({1.0, high[0] - low[0], high[1] - low[1]});
}

bool Place::could_be_degrees() const {
  return std::abs(x.value_or(0)) <= 180 && std::abs(y.value_or(0)) <= 90;
}

double distance_between(const Place& a, const Place& b, bool in_degrees) {
  const double dx = a.x.value() - b.x.value();
  const double dy = a.y.value() - b.y.value();
  if (!in_degrees) return std::sqrt(dx * dx + dy * dy);
  constexpr double kEarthRadius = 6371.0088;
  constexpr double kRadian = std::numbers::pi / 180;
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * kRadian / 2), 2); };
  const double share = haversine(dy) + std::cos(*a.y * kRadian) * std::cos(*b.y * kRadian) * haversine(dx);
  // To the metre, so that costs do not hang on the last bits of a maths library.
  return std::round(2000 * kEarthRadius * std::asin(std::sqrt(std::min(share, 1.0)))) / 1000;
}

std::vector<Demand> uniform_demands(int places, double volume) {
  validation::at_most(places, kMostPairedPlaces, "nodes with a demand for every pair");
  std::vector<Demand> demands;
  for (int from = 0; from < places; ++from) {
    for (int to = from + 1; to < places; ++to) demands.push_back({from, to, volume});
  }
  return demands;
}

}  // namespace tiernet
