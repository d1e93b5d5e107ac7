#include "streets/street_prices.hpp"

#include <fmt/format.h>

#include "io/text/attribute_text.hpp"
#include "streets/attribute_values.hpp"
#include "streets/barriers.hpp"

namespace tiernet::geo {
namespace {

using Use = RouteKind::Use;

// "primary_link" costs what "primary" does, and Geofabrik's "track_grade2" what "track" does.
std::string_view main_class(std::string_view value) {
  return value.substr(0, std::min(value.rfind("_link"), value.rfind("_grade")));
}

Prices::const_iterator listed(const Prices& prices, const std::string& value) {
  const auto found = prices.find(value);
  return found != prices.end() ? found : prices.find(std::string(main_class(value)));
}

std::optional<StreetPrice> price_by_class(const Feature& feature, const TrenchRules& rules) {
  for (std::string attribute : rules.attributes) {
    if (attribute == "highway" && feature.text(attribute).empty()) attribute = "fclass";
    std::optional<RouteKind> dearest;
    bool any_listed = false;
    for (const std::string& value : values_of(feature, attribute)) {
      const auto found = listed(rules.by_value, value);
      any_listed |= found != rules.by_value.end();
      const RouteKind kind = found != rules.by_value.end()
                                 ? RouteKind{found->first, Use::street, found->second}
                                 : RouteKind{"street", Use::street, rules.cost_per_metre};
      if (!dearest ||
          std::tie(kind.trench_per_metre, kind.name) > std::tie(dearest->trench_per_metre, dearest->name))
        dearest = kind;
    }
    if (dearest && any_listed) return StreetPrice{*dearest, attribute};
  }
  return {};
}

std::optional<StreetPrice> price_by_attribute(const Feature& feature, const StreetUseRules& rules) {
  std::optional<StreetPrice> dearest;
  for (const auto& [attribute, prices] : rules.where) {
    std::vector<std::string> values = values_of(feature, attribute);
    values.push_back(folded(feature.text(attribute)));
    if (const auto answer = parse_yes_or_no(values.back())) values.emplace_back(*answer ? "yes" : "no");
    for (const std::string& value : values) {
      const auto found = prices.find(value);
      if (found == prices.end() || (dearest && dearest->kind.trench_per_metre >= found->second)) continue;
      dearest = {{fmt::format("{}={}", attribute, value), Use::street, found->second}, attribute};
    }
  }
  return dearest;
}

}  // namespace

std::optional<std::string> other_than_a_street(const Layer& layer, const Feature& feature,
                                               const MapRules& rules) {
  if (!feature.text("highway").empty() || price_by_class(feature, rules.trench)) return {};
  const auto barrier = barrier_kind(feature);
  if (barrier && *barrier != "motorway") return *barrier == "railway" ? "a railway" : "water";
  if (is_set(feature, "railway") || is_among(folded(feature.text("fclass")), {"tram", "monorail"}))
    return "a railway";
  if (is_set(feature, "waterway")) return "water";
  if (!layer.has_field("highway") || !street_classes(feature).empty()) return {};
  const auto other_tags = {"aerialway", "barrier",  "boundary", "building", "landuse",
                           "leisure",   "man_made", "natural",  "power",    "route"};
  if (layer.from_openstreetmap() ||
      std::ranges::any_of(other_tags, [&](const char* tag) { return is_set(feature, tag); }))
    return "no highway";
  return {};
}

StreetPrice price_of(const Feature& feature, const MapRules& rules) {
  for (const std::string& value : street_classes(feature)) {
    if (is_among(value, rules.street_use.closed) && !rules.trench.by_value.contains(value))
      return {{value, Use::street, kNoLimit}, ""};
  }
  const auto by_class = price_by_class(feature, rules.trench);
  // A price for asphalt must not open the motorways.
  if (by_class && by_class->kind.trench_per_metre == kNoLimit) return *by_class;
  if (auto price = price_by_attribute(feature, rules.street_use)) return *price;
  return by_class.value_or(StreetPrice{{"street", Use::street, rules.trench.cost_per_metre}, ""});
}

Grade grade_of(const Feature& feature, const StreetRules& rules) {
  constexpr double kMostLayers = 100;
  const std::vector<std::string> layers = values_of(feature, rules.layer);
  const double layer = layers.empty() ? 0 : parse_number(layers.front(), '.').value_or(0);
  // A passage through a building stays at street level.
  const bool passage = folded(feature.text(rules.tunnel)) == "building_passage";
  return {static_cast<int>(std::clamp(layer, -kMostLayers, kMostLayers)), is_set(feature, rules.bridge),
          is_set(feature, rules.tunnel) && !passage};
}

bool takes_facility(const Feature& feature, const MapRules& rules) {
  std::vector<std::string> words = street_classes(feature);
  if (is_set(feature, rules.streets.bridge)) words.emplace_back("bridge");
  if (is_set(feature, rules.streets.tunnel)) words.emplace_back("tunnel");
  const auto is_ruled_out = [&](const std::string& word) {
    return is_among(word, rules.street_use.no_facility_on) ||
           is_among(main_class(word), rules.street_use.no_facility_on);
  };
  return std::ranges::none_of(words, is_ruled_out) && !turned_down_by(rules.street_use.facilities, feature);
}

}  // namespace tiernet::geo
