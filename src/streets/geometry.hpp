// Plane geometry on points and segments. Street repair needs to know where along a segment things meet,
// and which feature each piece came from, which GEOS's noding does not tell.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "streets/map_marks.hpp"

namespace tiernet::geo {

using Point = MapPoint;
using Line = MapLine;

/// Closed rings: the outline, then any holes.
using Area = std::vector<Line>;

/// Points closer than this, in metres, are the same place.
inline constexpr double kSamePlace = 0.01;

/// Up to this far from a wall, in metres, a point is on it.
inline constexpr double kOnTheWall = 0.1;

/// A point to the millimetre, as a key.
using Place = std::pair<long long, long long>;
inline Place place_of(Point p) {
  return {std::llround(p.x * 1000), std::llround(p.y * 1000)};
}

struct Box {
  static constexpr double kFar = std::numeric_limits<double>::infinity();
  Point low{kFar, kFar};
  Point high{-kFar, -kFar};

  void add(Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  bool holds(Point p) const { return p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y; }
  bool meets(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y && other.low.y <= high.y;
  }
  double size() const { return std::max(high.x - low.x, high.y - low.y); }
  Box grown(double by) const { return {{low.x - by, low.y - by}, {high.x + by, high.y + by}}; }
};

inline double distance(Point a, Point b) {
  return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

struct Segment {
  Point a, b;

  double length() const { return distance(a, b); }
  Point at(double share) const { return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)}; }
  Box box() const {
    return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
  }
  /// How far from `a` to `b` the point nearest to `p` lies, from 0 to 1.
  double nearest_share(Point p) const {
    const double dx = b.x - a.x, dy = b.y - a.y, square = dx * dx + dy * dy;
    return square > 0 ? std::clamp(((p.x - a.x) * dx + (p.y - a.y) * dy) / square, 0.0, 1.0) : 0;
  }
  Point nearest(Point p) const { return at(nearest_share(p)); }
};

/// How far along `first` it meets `second`, from 0 to 1. Parallel segments never meet.
std::optional<double> crossing(const Segment& first, const Segment& second);

/// Positive if the way from `a` over `b` to `c` turns left.
inline double turn(Point a, Point b, Point c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// The shortest line from the first segment to the second.
Segment shortest_between(const Segment& first, const Segment& second);

/// A line may be a single point.
Point nearest_on(const Line& line, Point p);
bool is_ring(const Line& line);
/// In square metres.
double size_of(const Area& area);
/// Whether the segment runs inside the area. Its ends may lie on the boundary.
bool lies_within(const Area& area, const Segment& segment);

Box box_of(const Line& points);
double length_of(const Line& line);
bool contains(const Area& area, Point p);

/// A point inside the area, in the middle of its widest part at half height.
Point inner_point(const Area& area);

/// A line with the distance of each vertex from its start.
class MeasuredLine {
 public:
  explicit MeasuredLine(const Line& points);

  double length() const { return offsets_.back(); }
  Point at(double offset) const;
  /// Of the point that is nearest to `p`.
  double offset_of(Point p) const;
  Line between(double from, double to) const;

 private:
  const Line& points_;
  std::vector<double> offsets_;
};

}  // namespace tiernet::geo
