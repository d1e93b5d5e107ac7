#include "streets/routes.hpp"

#include <fmt/format.h>

#include <set>

#include "streets/attribute_notes.hpp"
#include "streets/attribute_values.hpp"
#include "streets/street_prices.hpp"

namespace tiernet::geo {
namespace {

// Marks what is odd about a feature that should be one line.
void add_lines(const Shape& shape, RouteLine model, std::vector<RouteLine>& lines,
               std::vector<MapRepair>& repairs) {
  if (shape.empty()) {
    repairs.push_back({"empty geometry skipped", {}});
  } else if (shape.lines.empty()) {
    repairs.push_back({"point or area skipped", shape.position()});
  } else if (shape.lines.size() > 1) {
    repairs.push_back({"multi-part line split", shape.lines[1].front()});
  }
  for (const Line& part : shape.lines) {
    model.points = without_repeats(part);
    if (model.points.size() < 2) {
      repairs.push_back({"tiny piece removed", part.front()});
    } else {
      lines.push_back(model);
    }
  }
}

struct Square {
  Area area;
  RouteLine model;
};

// A square can be dug along its edge, and across from where streets enter it.
void add_squares(const std::vector<Square>& squares, std::vector<RouteLine>& lines) {
  if (squares.empty()) return;
  std::set<Place> vertices;
  for (const RouteLine& line : lines) {
    for (const Point p : line.points) vertices.insert(place_of(p));
  }
  for (auto [area, model] : squares) {
    const auto add = [&lines, &model = model](const Line& points) {
      model.points = without_repeats(points);
      if (model.points.size() > 1) lines.push_back(model);
    };
    Line entrances;
    for (const Line& ring : area) {
      add(ring);
      std::copy_if(ring.begin() + 1, ring.end(), std::back_inserter(entrances),
                   [&](Point p) { return vertices.contains(place_of(p)); });
    }
    if (entrances.size() < 2) continue;
    const Point middle = entrances.size() == 2 ? entrances[0] : inner_point(area);
    for (const Point entrance : entrances) {
      if (lies_within(area, {entrance, middle})) add({entrance, middle});
    }
  }
}

RouteKind existing_kind(const Layer& layer, const Feature& feature, RouteKind::Use use, const MapRules& rules,
                        const Levels& levels) {
  if (use == RouteKind::Use::duct)
    return {"existing duct", use, rules.trench.cost_per_metre * rules.existing.duct_factor};
  const auto level = level_of(layer, feature, "level", levels);
  return {level ? fmt::format("existing {} cable", levels[*level].name) : "existing cable", use, 0,
          rules.existing.cable_factor, level};
}

}  // namespace

int kind_index(std::vector<RouteKind>& kinds, const RouteKind& kind) {
  const auto index = std::ranges::find(kinds, kind) - kinds.begin();
  if (index == std::ssize(kinds)) kinds.push_back(kind);
  return static_cast<int>(index);
}

Line without_repeats(const Line& line) {
  Line kept{line.front()};
  for (const Point p : line) {
    if (distance(p, kept.back()) > 2 * kSamePlace) kept.push_back(p);
  }
  kept.back() = line.back();
  return kept;
}

void add_streets(const Layer& layer, const MapRules& rules, Routes& routes, Findings& findings) {
  routes.shared_vertices_join = layer.from_openstreetmap() || layer.has_field("highway");
  StreetTally tally;
  std::vector<Square> squares;
  const std::size_t first_left_out = findings.left_out.size();
  for (const Feature& feature : layer.features) {
    const Shape& shape = feature.shape;
    const auto leave_out = [&](std::string reason) {
      findings.left_out.push_back({"street", feature.id(), std::move(reason), shape.position_if_any()});
    };
    if (const auto other = other_than_a_street(layer, feature, rules)) {
      leave_out("it is " + *other);
      continue;
    }
    const auto [kind, attribute] = price_of(feature, rules);
    const RouteLine model{{},
                          kind_index(routes.kinds, kind),
                          grade_of(feature, rules.streets),
                          takes_facility(feature, rules),
                          feature.text(rules.street_use.name)};
    if (kind.trench_per_metre == kNoLimit) {
      leave_out("the rules close " + kind.name);
      std::vector<MapRepair> unwanted;
      add_lines(shape, model, routes.closed, unwanted);
      continue;
    }
    tally.add(feature, attribute, model.takes_facility);
    const bool is_square = !shape.areas.empty() || is_set(feature, "area");
    if (is_square && !shape.enclosed().empty() && (!attribute.empty() || !feature.text("highway").empty())) {
      for (const Area& area : shape.enclosed()) squares.push_back({area, model});
    } else {
      add_lines(shape, model, routes.streets, findings.repairs);
    }
  }
  add_squares(squares, routes.streets);
  if (routes.streets.empty())
    layer.refuse(
        "it has no lines along which the rules allow a route; give the streets' centre lines, or open their "
        "class under [trench.by_value]");
  note_streets(layer, rules, tally, findings.notes);
  note_left_out(layer, std::span(findings.left_out).subspan(first_left_out), "dug along", findings.notes);
}

void add_existing(const Layer& layer, RouteKind::Use use, const MapRules& rules, const Levels& levels,
                  Routes& routes, Findings& findings) {
  const std::size_t before = routes.existing.size();
  for (const Feature& feature : layer.features) {
    const int kind = kind_index(routes.kinds, existing_kind(layer, feature, use, rules, levels));
    add_lines(feature.shape, {{}, kind}, routes.existing, findings.repairs);
  }
  if (routes.existing.size() == before && !layer.features.empty())
    layer.refuse("it has no lines; choose the layer of the ducts or cables by writing FILE:LAYER");
}

}  // namespace tiernet::geo
