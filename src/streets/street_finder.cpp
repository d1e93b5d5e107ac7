#include "streets/street_finder.hpp"

#include "graph/union_find.hpp"

namespace tiernet::geo {
namespace {

// A tap that starts this close to the end of a part is held there by the end.
constexpr double kAtVertex = 0.3;
// A street that comes closer within this distance along it has only wiggled.
constexpr double kWiggle = 4;
// Closest approaches of one street count as one within this distance along it.
constexpr double kSameArm = 20;

double squared_length(const Segment& line) {
  return (line.a.x - line.b.x) * (line.a.x - line.b.x) + (line.a.y - line.b.y) * (line.a.y - line.b.y);
}

// From the street to the walls. A wall parallel to the street is met in its middle, not at a corner.
Segment shortest_line(const Segment& street, std::span<const Segment> walls, bool may_touch) {
  constexpr double kMostForMiddle = 0.25, kShareForMiddle = 0.05;
  Segment best{street.nearest(walls[0].a), walls[0].a}, middle = best;
  const auto consider = [](Segment& chosen, const Segment& line) {
    if (squared_length(line) < squared_length(chosen)) chosen = line;
  };
  for (const Segment& wall : walls) {
    if (const auto share = may_touch ? crossing(street, wall) : std::nullopt)
      return {street.at(*share), street.at(*share)};
    consider(best, {street.nearest(wall.b), wall.b});
    consider(best, {street.a, wall.nearest(street.a)});
    consider(best, {street.b, wall.nearest(street.b)});
    consider(middle, {street.nearest(wall.at(0.5)), wall.at(0.5)});
  }
  const double least = best.length();
  return middle.length() <= least + std::min(kMostForMiddle, kShareForMiddle * least) ? middle : best;
}

}  // namespace

StreetFinder::StreetFinder(const StreetNetwork& network, std::span<const int> sources)
    : network_(network), lengths_(network.junctions.size()), supplied_(network.junctions.size()) {
  int vertices = static_cast<int>(network.junctions.size());
  UnionFind sets(vertices);
  for (const Street& street : network.streets) sets.unite(street.from, street.to);
  for (int junction = 0; junction < vertices; ++junction) components_.push_back(sets.find(junction));
  for (const int source : sources) supply(source);
  std::vector<Box> boxes;
  for (int i = 0; i < std::ssize(network.streets); ++i) {
    const Street& street = network.streets[i];
    if (network.kind_of(i).use == RouteKind::Use::joint) continue;
    double offset = 0;
    for (std::size_t j = 1; j < street.points.size(); ++j) {
      const Segment segment{street.points[j - 1], street.points[j]};
      const int start = j == 1 ? street.from : parts_.back().end;
      parts_.push_back({segment, i, offset, start, j + 1 == street.points.size() ? street.to : vertices++});
      boxes.push_back(segment.box());
      offset += segment.length();
    }
    lengths_[component(i)] += offset;
  }
  index_ = BoxIndex(boxes);
  vertex_seen_in_.resize(vertices);
}

Point StreetFinder::point_along(const Part& near, double offset) const {
  std::size_t at = &near - parts_.data();
  while (at > 0 && offset < parts_[at].offset && parts_[at - 1].street == near.street) --at;
  while (at + 1 < parts_.size() && parts_[at + 1].street == near.street && offset > parts_[at + 1].offset)
    ++at;
  const Part& part = parts_[at];
  return part.segment.at(
      std::clamp((offset - part.offset) / std::max(kSamePlace, part.segment.length()), 0.0, 1.0));
}

std::vector<Tap> StreetFinder::nearest(std::span<const Segment> walls, double radius) const {
  Box box;
  for (const Segment& wall : walls) {
    box.add(wall.a);
    box.add(wall.b);
  }
  const Point centre = Segment{box.low, box.high}.at(0.5);
  const double farthest = radius + distance(centre, box.low);
  struct Found {
    double length;
    Segment line;
    const Part* part;
  };
  std::vector<Found> found;
  for (const int i : index_.meeting(box.grown(radius))) {
    const Segment& segment = parts_[i].segment;
    if (distance(segment.nearest(centre), centre) > farthest) continue;
    const Segment line = shortest_line(segment, walls, box.meets(segment.box()));
    if (line.length() <= radius) found.push_back({line.length(), line, &parts_[i]});
  }
  std::ranges::stable_sort(found, {}, &Found::length);

  ++search_;
  std::vector<Tap> taps, arms;
  taps.reserve(found.size());
  for (const auto& [length, line, part] : found) {
    Tap tap{part->street, part->offset + distance(part->segment.a, line.a), line};
    const auto leads_closer = [&, search = search_](Point end, int vertex) {
      return std::exchange(vertex_seen_in_[vertex], search) == search &&
             distance(end, tap.line.a) < kAtVertex;
    };
    const bool before = leads_closer(part->segment.a, part->start),
               after = leads_closer(part->segment.b, part->end);
    tap.closest_approach = !before && !after && std::ranges::none_of(arms, [&](const Tap& arm) {
      return arm.street == tap.street && std::abs(arm.offset - tap.offset) < kSameArm;
    });
    for (const double step : {-kWiggle, kWiggle}) {
      if (tap.closest_approach &&
          distance(point_along(*part, tap.offset + step), line.b) < length - kAtVertex)
        tap.closest_approach = false;
    }
    if (tap.closest_approach) arms.push_back(tap);
    taps.push_back(tap);
  }
  return taps;
}

std::vector<Tap> StreetFinder::nearest(Point at, double radius) const {
  const Segment wall{at, at};
  return nearest({&wall, 1}, radius);
}

std::optional<Lead> StreetFinder::lead_to(const Tap& tap, const Obstacles& obstacles,
                                          WayRequest request) const {
  if (auto lead = straight_lead(tap, obstacles, request); lead && lead->way.crossing_cost == 0) return lead;
  const MeasuredLine street(network_.streets[tap.street].points);
  const double from = std::max(0.0, tap.offset - kLeadWindow);
  request.goal = street.between(from, std::min(street.length(), tap.offset + kLeadWindow));
  std::optional<Way> way = find_way(obstacles, request);
  if (!way) return {};
  return Lead{tap.street, from + MeasuredLine(request.goal).offset_of(way->points.front()), std::move(*way)};
}

std::optional<Lead> straight_lead(const Tap& tap, const Obstacles& obstacles, const WayRequest& request) {
  const double cost = cost_of_first_leg(obstacles, request, tap.line).cost;
  const double length = tap.line.length();
  if (cost == kNoLimit || length > request.max_length ||
      length * request.cost_per_metre + cost > request.max_cost)
    return {};
  return Lead{tap.street, tap.offset, {{tap.line.a, tap.line.b}, cost}};
}

}  // namespace tiernet::geo
