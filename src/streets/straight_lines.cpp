#include "streets/straight_lines.hpp"

#include <fmt/format.h>

#include <array>
#include <numbers>
#include <set>

#include "core/display.hpp"
#include "graph/union_find.hpp"
#include "streets/detours.hpp"

namespace tiernet::geo {
namespace {

constexpr int kDirections = 8;
constexpr double kFromTheWall = 2;
// A line may be this many times as long as the straight one, and this many metres more.
constexpr double kMostDetourFactor = 3, kMostDetour = 100;

// Lines meet outside a building, on the side towards the source if that is open.
std::optional<Point> doorstep(const Premises& premises, Point source, const Obstacles& obstacles) {
  if (premises.buildings.empty()) return premises.at;
  std::optional<Point> best;
  for (const Segment& wall : premises.walls) {
    if (wall.length() == 0) continue;
    for (const double side : {kFromTheWall / wall.length(), -kFromTheWall / wall.length()}) {
      const Point middle = wall.at(0.5),
                  at{middle.x + side * (wall.b.y - wall.a.y), middle.y - side * (wall.b.x - wall.a.x)};
      if ((!best || distance(at, source) < distance(*best, source)) && obstacles.is_open_ground(at) &&
          obstacles.passage({middle, at}).cost == 0)
        best = at;
    }
  }
  return best;
}

Line places_to_join(const TownLayers& town, const std::vector<Premises>& premises,
                    const Obstacles& obstacles) {
  Line places;
  const auto add_layer = [&](const Layer& layer) {
    for (const Feature& feature : layer.features) {
      const Shape& shape = feature.shape;
      places.insert(places.end(), shape.points.begin(), shape.points.end());
      if (!shape.areas.empty()) places.push_back(shape.position());
      // A line is met where it comes nearest to each customer.
      for (const Line& line : shape.lines) {
        for (const Premises& one : premises) places.push_back(nearest_on(line, one.at));
      }
    }
  };
  for (const Layer& layer : town.sources) add_layer(layer);
  const Point source = places.empty() ? Point{} : places.front();
  if (town.sites) add_layer(*town.sites);
  add_layer(town.facilities);
  for (const Premises& one : premises) {
    if (const auto at = doorstep(one, source, obstacles)) places.push_back(*at);
  }
  std::set<Place> seen;
  std::erase_if(places,
                [&](Point p) { return !obstacles.is_open_ground(p) || !seen.insert(place_of(p)).second; });
  return places;
}

// The nearest other place in each direction.
std::array<int, kDirections> neighbours_of(int own, const Line& places, const BoxIndex& index,
                                           double extent) {
  constexpr double kFirstRadius = 50;
  const Point at = places[own];
  std::array<int, kDirections> nearest{};
  for (double radius = kFirstRadius;;) {
    nearest.fill(-1);
    for (const int other : index.meeting(Box{at, at}.grown(radius))) {
      const double turns =
          std::atan2(places[other].y - at.y, places[other].x - at.x) / (2 * std::numbers::pi) + 1;
      int& best = nearest[static_cast<int>(turns * kDirections) % kDirections];
      if (other != own && distance(at, places[other]) <= (best < 0 ? radius : distance(at, places[best])))
        best = other;
    }
    if (radius > 2 * extent || std::ranges::count(nearest, -1) == 0) return nearest;
    radius *= 4;
  }
}

}  // namespace

void add_straight_lines(const TownLayers& town, const std::vector<Premises>& premises,
                        const Obstacles& obstacles, const MapRules& rules, Routes& routes, Findings& findings,
                        const Stop& stop) {
  const Line places = places_to_join(town, premises, obstacles);
  std::vector<Box> boxes;
  for (const Point p : places) boxes.push_back({p, p});
  const BoxIndex index(boxes);
  const double extent = box_of(places).size();
  std::set<std::tuple<double, int, int>> pairs;
  for (int i = 0; i < std::ssize(places); ++i) {
    heed(stop);
    for (const int j : neighbours_of(i, places, index, extent)) {
      if (j >= 0) pairs.emplace(distance(places[i], places[j]), std::min(i, j), std::max(i, j));
    }
  }
  const int kind =
      kind_index(routes.kinds, {"straight line", RouteKind::Use::street, rules.trench.cost_per_metre});
  UnionFind joined(static_cast<int>(places.size()));
  for (const auto& [length, from, to] : pairs) {
    heed(stop);
    const Point middle = Segment{places[from], places[to]}.at(0.5);
    const double radius = length / 2 - kSamePlace;
    const Box around = Box{middle, middle}.grown(radius);
    const bool bypassed = index.any_of([&](const Box& box) { return around.meets(box); },
                                       [&](int other) { return distance(places[other], middle) < radius; });
    if (bypassed && joined.find(from) == joined.find(to)) continue;
    const Segment start{places[from], places[from]};
    const auto way = find_way(obstacles, {{&start, 1},
                                          {},
                                          {places[to]},
                                          rules.trench.cost_per_metre + 1,
                                          kMostDetourFactor * length + kMostDetour});
    if (!way) continue;
    joined.unite(from, to);
    if (Line points = without_repeats(way->points); points.size() > 1)
      routes.streets.push_back({std::move(points), kind});
  }
  if (routes.streets.empty())
    town.customers.refuse(
        "no straight line leads from a customer to a source or another customer; give --streets, or open a "
        "barrier or a no-go area");
  findings.notes.push_back(
      {"straight-lines",
       fmt::format("there is no street layer, so the routes are straight lines between neighbours, and all "
                   "take the default price of {} per metre; give --streets or --osm to follow the streets",
                   display_amount(rules.trench.cost_per_metre))});
}

}  // namespace tiernet::geo
