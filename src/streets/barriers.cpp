#include "streets/barriers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/display.hpp"
#include "io/text/attribute_text.hpp"
#include "streets/attribute_values.hpp"

namespace tiernet::geo {
namespace {

// A tram runs in the street, and is no barrier.
const char* kind_of_value(std::string_view value) {
  if (is_among(value, {"rail", "railway", "light_rail", "narrow_gauge", "subway", "funicular", "preserved"}))
    return "railway";
  if (is_among(value, {"motorway", "motorway_link"})) return "motorway";
  if (is_among(value, {"water", "river", "riverbank", "canal", "reservoir", "lake", "dock", "coastline"}))
    return "water";
  if (is_among(value, {"stream", "ditch", "drain"})) return "stream";
  return nullptr;
}

std::optional<std::string> kind_in(const Feature& feature, std::initializer_list<const char*> attributes) {
  for (const char* attribute : attributes) {
    for (const std::string& value : values_of(feature, attribute)) {
      if (const char* kind = kind_of_value(value)) return kind;
    }
  }
  return {};
}

std::optional<double> own_cost(const Layer& layer, const Feature& feature) {
  if (is_among(folded(feature.text("cost")), {"closed", "false", "no", "none"})) return kNoLimit;
  return layer.amount(feature, "cost");
}

std::string price_in_words(double cost) {
  return cost == kNoLimit ? "closed" : display_amount(cost) + " a crossing";
}

}  // namespace

std::optional<std::string> barrier_kind(const Feature& feature) {
  return kind_in(feature, {"railway", "waterway", "natural", "highway", "landuse", "fclass", "type"});
}

std::vector<Barrier> find_barriers(const TownLayers& town, const MapRules& rules, std::vector<Note>& notes) {
  std::vector<Barrier> barriers;
  std::map<std::string, int> counts;
  const auto add = [&](const Feature& feature, const std::string& kind, std::optional<double> own) {
    if (is_set(feature, rules.streets.bridge) || is_set(feature, rules.streets.tunnel)) return;
    const double cost = own.value_or(rules.barriers.crossing.at(kind));
    for (const Line& line : feature.shape.lines) barriers.push_back({line, kind, cost});
    for (const Area& area : feature.shape.areas) {
      for (const Line& ring : area) barriers.push_back({ring, kind, cost});
    }
    ++counts[fmt::format("{} ({})", kind, own ? "its own cost" : price_in_words(cost))];
  };
  for (const Feature& feature : town.barriers.features) {
    if (!feature.shape.points.empty())
      town.barriers.refuse(feature, "a barrier must be a line or an area, not a point");
    const auto kind = barrier_kind(feature);
    add(feature, kind ? *kind : kind_in(feature, {"kind"}).value_or("other"),
        own_cost(town.barriers, feature));
  }
  for (const Feature& feature : town.streets.features) {
    if (const auto kind = barrier_kind(feature)) add(feature, *kind, {});
  }
  // A customer's `type` may well be "water", so only OpenStreetMap's own keys count here.
  for (const Feature& feature : town.customers.features) {
    const auto kind = kind_in(feature, {"railway", "waterway", "natural", "highway"});
    if (kind && feature.shape.points.empty() && !is_set(feature, "building") &&
        town.customers.name != town.streets.name)
      add(feature, *kind, {});
  }
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [kind, count] : counts) parts.push_back(fmt::format("{} {}", count, kind));
  if (!parts.empty())
    notes.push_back(
        {"barriers", fmt::format("barriers in the way of drops: {}; [barriers] in the rules prices them",
                                 fmt::join(parts, ", "))});
  return barriers;
}

}  // namespace tiernet::geo
