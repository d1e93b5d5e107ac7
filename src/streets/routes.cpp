#include "streets/routes.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet::geo {
namespace {

bool is_set(const std::string& value) {
  const std::string word = folded(value);
  // A passage through a building stays at street level.
  for (const char* unset : {"", "no", "false", "f", "0", "none", "building_passage"}) {
    if (word == unset) return false;
  }
  return true;
}

Grade grade_of(const Feature& feature, const StreetRules& rules) {
  const double layer = parse_number(feature.text(rules.layer), '.').value_or(0);
  return {static_cast<int>(std::clamp(layer, -100.0, 100.0)), is_set(feature.text(rules.bridge)),
          is_set(feature.text(rules.tunnel))};
}

RouteKind street_kind(const Feature& feature, const MapRules& rules) {
  for (const std::string& attribute : rules.trench.attributes) {
    const auto found = rules.trench.by_value.find(folded(feature.text(attribute)));
    if (found != rules.trench.by_value.end()) return {found->first, RouteKind::Use::street, found->second};
  }
  return {"street", RouteKind::Use::street, rules.trench.cost_per_metre};
}

RouteKind existing_kind(const Layer& layer, const Feature& feature, RouteKind::Use use, const MapRules& rules,
                        const Levels& levels) {
  if (use == RouteKind::Use::duct)
    return {"existing duct", use, rules.trench.cost_per_metre * rules.existing.duct_factor};
  const auto level = level_of(layer, feature, "level", levels);
  return {level ? fmt::format("existing {} cable", levels[*level].name) : "existing cable", use, 0,
          rules.existing.cable_factor, level};
}

Line without_repeats(const Line& line) {
  Line kept{line.front()};
  for (const Point p : line) {
    if (distance(p, kept.back()) > 2 * kSamePlace) kept.push_back(p);
  }
  kept.back() = line.back();
  return kept;
}

}  // namespace

int Routes::kind_index(const RouteKind& kind) {
  const auto index = std::ranges::find_if(kinds,
                                          [&](const RouteKind& known) {
                                            return known.name == kind.name && known.use == kind.use &&
                                                   known.trench_per_metre == kind.trench_per_metre;
                                          }) -
                     kinds.begin();
  if (index == std::ssize(kinds)) kinds.push_back(kind);
  return static_cast<int>(index);
}

std::optional<int> level_of(const Layer& layer, const Feature& feature, const std::string& attribute,
                            const Levels& levels) {
  const std::string name = feature.text(attribute);
  if (name.empty()) return {};
  std::vector<std::string_view> names;
  for (int level = 0; level < std::ssize(levels); ++level) {
    if (folded(names.emplace_back(levels[level].name)) == folded(name)) return level;
  }
  layer.refuse(feature, fmt::format("{} is {}, which is not a level of the rules{}", attribute,
                                    in_quotes(name), did_you_mean(name, names)));
}

void add_routes(const Layer& layer, RouteKind::Use use, const MapRules& rules, const Levels& levels,
                Routes& routes, std::vector<MapRepair>& repairs) {
  const std::size_t before = routes.lines.size();
  for (const Feature& feature : layer.features) {
    const Shape& shape = feature.shape;
    if (shape.empty()) {
      repairs.push_back({"empty geometry skipped", {}});
    } else if (shape.lines.empty()) {
      repairs.push_back({"point or area skipped", shape.position()});
    } else if (shape.lines.size() > 1) {
      repairs.push_back({"multi-part line split", shape.lines[1].front()});
    }
    const RouteKind kind = use == RouteKind::Use::street ? street_kind(feature, rules)
                                                         : existing_kind(layer, feature, use, rules, levels);
    if (kind.trench_per_metre == kNoLimit) continue;
    for (const Line& part : shape.lines) {
      Line points = without_repeats(part);
      if (points.size() < 2) {
        repairs.push_back({"tiny piece removed", part.front()});
        continue;
      }
      routes.lines.push_back({std::move(points), routes.kind_index(kind), grade_of(feature, rules.streets)});
    }
  }
  if (routes.lines.size() == before && (use == RouteKind::Use::street || !layer.features.empty())) {
    layer.refuse("it has no lines along which the rules allow a route");
  }
}

}  // namespace tiernet::geo
