#include "streets/geometry.hpp"

#include <array>

namespace tiernet::geo {
namespace {

// Calls `visit` with each x at which the area's boundary passes height `y`.
template <class Visit>
void scan(const Area& area, double y, const Visit& visit) {
  for (const Line& ring : area) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const Point a = ring[i - 1], b = ring[i];
      if ((a.y > y) != (b.y > y)) visit(a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x));
    }
  }
}

}  // namespace

std::optional<double> crossing(const Segment& first, const Segment& second) {
  const auto cross = [](Point a, Point b, Point c, Point d) {
    return (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
  };
  const double turn = cross(first.a, first.b, second.a, second.b);
  constexpr double kNoTurn = 1e-12;
  if (std::abs(turn) < kNoTurn) return {};
  const double along_first = cross(first.a, second.a, second.a, second.b) / turn;
  if (along_first < 0 || along_first > 1) return {};
  const double along_second = cross(first.a, second.a, first.a, first.b) / turn;
  if (along_second < 0 || along_second > 1) return {};
  return along_first;
}

Segment shortest_between(const Segment& first, const Segment& second) {
  if (const auto share = crossing(first, second)) return {first.at(*share), first.at(*share)};
  const std::array<Segment, 4> from_ends = {{{first.a, second.nearest(first.a)},
                                             {first.b, second.nearest(first.b)},
                                             {first.nearest(second.a), second.a},
                                             {first.nearest(second.b), second.b}}};
  return *std::ranges::min_element(from_ends, {}, &Segment::length);
}

Point nearest_on(const Line& line, Point p) {
  Point best = line.front();
  double least = distance(best, p);
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point near = Segment{line[i - 1], line[i]}.nearest(p);
    if (distance(near, p) < least) least = distance(best = near, p);
  }
  return best;
}

bool is_ring(const Line& line) {
  return line.size() > 3 && distance(line.front(), line.back()) == 0;
}

double size_of(const Area& area) {
  double size = 0;
  for (const Line& ring : area) {
    double doubled = 0;
    for (std::size_t i = 2; i < ring.size(); ++i) doubled += turn(ring[0], ring[i - 1], ring[i]);
    size += (&ring == area.data() ? 0.5 : -0.5) * std::abs(doubled);
  }
  return size;
}

bool lies_within(const Area& area, const Segment& segment) {
  const double length = segment.length();
  if (length <= 2 * kOnTheWall || !contains(area, segment.at(0.5))) return false;
  const Segment inner{segment.at(kOnTheWall / length), segment.at(1 - kOnTheWall / length)};
  for (const Line& ring : area) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      if (crossing(inner, {ring[i - 1], ring[i]})) return false;
    }
  }
  return true;
}

Box box_of(const Line& points) {
  Box box;
  for (const Point p : points) box.add(p);
  return box;
}

double length_of(const Line& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) length += distance(line[i - 1], line[i]);
  return length;
}

bool contains(const Area& area, Point p) {
  bool inside = false;
  scan(area, p.y, [&](double x) { inside ^= x > p.x; });
  return inside;
}

Point inner_point(const Area& area) {
  const Box box = box_of(area.front());
  const double y = (box.low.y + box.high.y) / 2;
  std::vector<double> xs;
  scan(area, y, [&](double x) { xs.push_back(x); });
  std::ranges::sort(xs);
  Point best = area.front().front();
  double widest = 0;
  for (std::size_t i = 1; i < xs.size(); i += 2) {
    if (xs[i] - xs[i - 1] <= widest) continue;
    widest = xs[i] - xs[i - 1];
    best = {xs[i] - widest / 2, y};
  }
  return best;
}

MeasuredLine::MeasuredLine(const Line& points) : points_(points), offsets_(points.size()) {
  for (std::size_t i = 1; i < points.size(); ++i) {
    offsets_[i] = offsets_[i - 1] + distance(points[i - 1], points[i]);
  }
}

Point MeasuredLine::at(double offset) const {
  const std::size_t next = std::upper_bound(offsets_.begin() + 1, offsets_.end(), offset) - offsets_.begin();
  if (next == offsets_.size()) return points_.back();
  const double share = (offset - offsets_[next - 1]) / (offsets_[next] - offsets_[next - 1]);
  return Segment{points_[next - 1], points_[next]}.at(share);
}

double MeasuredLine::offset_of(Point p) const {
  double least = Box::kFar, offset = 0;
  for (std::size_t i = 1; i < points_.size(); ++i) {
    const Point near = Segment{points_[i - 1], points_[i]}.nearest(p);
    if (distance(near, p) >= least) continue;
    least = distance(near, p);
    offset = offsets_[i - 1] + distance(points_[i - 1], near);
  }
  return offset;
}

Line MeasuredLine::between(double from, double to) const {
  Line part{at(from)};
  for (auto i = std::ranges::upper_bound(offsets_, from); i != offsets_.end() && *i < to; ++i) {
    part.push_back(points_[i - offsets_.begin()]);
  }
  part.push_back(at(to));
  return part;
}

}  // namespace tiernet::geo
