#include "streets/street_finder.hpp"

#include <array>
#include <numbers>

#include "graph/union_find.hpp"

namespace tiernet::geo {
namespace {

// From the street to the outline. A wall parallel to the street is met in its middle, not at a corner.
Segment shortest_line(const Segment& street, const Line& outline) {
  Segment best{street.nearest(outline[0]), outline[0]};
  double least = best.length();
  const auto consider = [&](const Segment& line, double allowance) {
    const double dx = line.a.x - line.b.x, dy = line.a.y - line.b.y, limit = least + allowance;
    if (limit <= 0 || dx * dx + dy * dy >= limit * limit) return;
    best = line;
    least = line.length() - allowance;
  };
  for (std::size_t i = 1; i < outline.size(); ++i) {
    const Segment wall{outline[i - 1], outline[i]};
    if (const auto share = crossing(street, wall)) return {street.at(*share), street.at(*share)};
    consider({street.nearest(wall.b), wall.b}, 0);
    consider({street.nearest(wall.at(0.5)), wall.at(0.5)}, 0.25);
    consider({street.a, wall.nearest(street.a)}, 0);
    consider({street.b, wall.nearest(street.b)}, 0);
  }
  return best;
}

std::vector<Tap> shortest_first(std::vector<Tap> taps, double radius) {
  std::erase_if(taps, [&](const Tap& tap) { return tap.line.length() > radius; });
  std::ranges::stable_sort(taps, {}, [](const Tap& tap) { return tap.line.length(); });
  return taps;
}

}  // namespace

StreetFinder::StreetFinder(const StreetNetwork& network) : lengths_(network.junctions.size()) {
  UnionFind sets(static_cast<int>(network.junctions.size()));
  for (const Street& street : network.streets) sets.unite(street.from, street.to);
  std::vector<Box> boxes;
  for (int i = 0; const Street& street : network.streets) {
    double offset = 0;
    for (std::size_t j = 1; j < street.points.size(); ++j) {
      const Segment segment{street.points[j - 1], street.points[j]};
      parts_.push_back({segment, i, offset});
      boxes.push_back(segment.box());
      offset += segment.length();
    }
    lengths_[components_.emplace_back(sets.find(street.from))] += offset;
    ++i;
  }
  index_ = BoxIndex(boxes);
}

std::vector<Tap> StreetFinder::nearest(const Line& outline, double radius) const {
  std::vector<Tap> taps;
  const Box box = box_of(outline);
  const Point centre = Segment{box.low, box.high}.at(0.5);
  const double farthest = radius + distance(centre, box.low);
  for (const int i : index_.meeting(box.grown(radius))) {
    if (distance(parts_[i].segment.nearest(centre), centre) > farthest) continue;
    const auto [on_street, target] = shortest_line(parts_[i].segment, outline);
    taps.push_back(parts_[i].tap(on_street, target));
  }
  return shortest_first(std::move(taps), radius);
}

std::vector<Tap> StreetFinder::fan(const Line& outline, double radius,
                                   const std::function<bool(int)>& usable) const {
  constexpr int kDirections = 72;
  constexpr double kSpacing = 4;
  constexpr std::size_t kMostCorners = 8;
  Line targets{outline[0]};
  for (std::size_t i = 1; i < outline.size(); i += outline.size() / kMostCorners + 1) {
    targets.insert(targets.end(), {Segment{outline[i - 1], outline[i]}.at(0.5), outline[i]});
  }
  // A street behind another is hidden by whatever hides the first, so each direction keeps its nearest point.
  const Box box = box_of(outline), area = box.grown(radius);
  const Point centre = Segment{box.low, box.high}.at(0.5);
  std::array<std::optional<Tap>, kDirections> views;
  for (const int i : index_.meeting(area)) {
    if (!usable(parts_[i].street)) continue;
    const Segment& segment = parts_[i].segment;
    const int steps = static_cast<int>(segment.length() / kSpacing) + 1;
    for (int step = 0; step < steps; ++step) {
      const Point at = segment.at((step + 0.5) / steps);
      if (!area.holds(at)) continue;
      const double turn = std::atan2(at.y - centre.y, at.x - centre.x) / (2 * std::numbers::pi) + 1;
      auto& view = views[static_cast<int>(turn * kDirections) % kDirections];
      if (!view || distance(at, centre) < view->line.length()) view = parts_[i].tap(at, centre);
    }
  }
  std::vector<Tap> taps;
  for (const auto& view : views) {
    if (!view) continue;
    for (const Point target : targets) taps.push_back({view->street, view->offset, {view->line.a, target}});
  }
  return shortest_first(std::move(taps), radius);
}

}  // namespace tiernet::geo
