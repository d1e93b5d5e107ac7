#include "streets/obstacles.hpp"

namespace tiernet::geo {
namespace {

constexpr int kWallsPerStretch = 24;
// Metres from a corner: the usual distance, and the least, for a narrow alley.
constexpr double kClearance = 0.5, kLeastClearance = 0.15;
// A wall this close to an end of a line is the one that the line starts or ends on.
constexpr double kEndAllowance = 3 * kSamePlace;

Point direction(Point from, Point to) {
  const double length = distance(from, to);
  return length > 0 ? Point{(to.x - from.x) / length, (to.y - from.y) / length} : Point{};
}

bool passes_through(const Segment& line, const Box& line_box, const Box& box) {
  if (!line_box.meets(box)) return false;
  const double dx = line.b.x - line.a.x, dy = line.b.y - line.a.y;
  const Point centre = Segment{box.low, box.high}.at(0.5);
  const double aside = dx * (centre.y - line.a.y) - dy * (centre.x - line.a.x);
  return std::abs(aside) <= std::abs(dx) * (box.high.y - centre.y + kSamePlace) +
                                std::abs(dy) * (box.high.x - centre.x + kSamePlace);
}

}  // namespace

Obstacles::Obstacles(std::vector<Area> buildings, std::vector<Area> no_go, std::vector<Barrier> barriers)
    : buildings_(std::move(buildings)), no_go_(std::move(no_go)), barriers_(std::move(barriers)) {
  for (const auto& [set, kind] : {std::pair{&buildings_, kBuildings}, {&no_go_, kNoGo}}) {
    for (int i = 0; const Area& area : set->areas()) {
      for (const Line& ring : area) add_outline(ring, kind, i);
      ++i;
    }
  }
  for (int i = 0; const Barrier& barrier : barriers_) add_outline(barrier.line, kBarriers, i++);
  std::vector<Box> boxes;
  boxes.reserve(walls_.size());
  for (const Wall& wall : walls_) boxes.push_back(wall.segment.box());
  index_ = BoxIndex(boxes);
}

void Obstacles::add_outline(const Line& line, Kinds kind, int owner) {
  const int last = static_cast<int>(line.size()) - 1;
  for (int i = 0; i < last; ++i) {
    if (i % kWallsPerStretch == 0)
      stretches_.push_back({&line, i, std::min(last, i + kWallsPerStretch), kind, owner});
    walls_.push_back({{line[i], line[i + 1]}, static_cast<int>(stretches_.size()) - 1});
  }
}

Obstacles::Passage Obstacles::passage(const Segment& line, int kinds, std::span<const int> exempt) const {
  const double length = line.length();
  if (length <= 2 * kEndAllowance) return {};
  const Segment inner{line.at(kEndAllowance / length), line.at(1 - kEndAllowance / length)};
  const Box box = inner.box();
  Passage found;
  std::vector<const Barrier*> paid;
  index_.any_of([&](const Box& other) { return passes_through(inner, box, other); },
                [&](int wall) {
                  const Stretch& stretch = stretches_[walls_[wall].stretch];
                  if ((stretch.kind & kinds) == 0 || !crossing(inner, walls_[wall].segment)) return false;
                  if (stretch.kind == kBuildings && std::ranges::count(exempt, stretch.owner) > 0)
                    return false;
                  const Barrier* barrier = stretch.kind == kBarriers ? &barriers_[stretch.owner] : nullptr;
                  found.stretch = walls_[wall].stretch;
                  if (barrier == nullptr || barrier->cost == kNoLimit) {
                    found.cost = kNoLimit;
                    found.barrier = barrier;
                    return true;
                  }
                  const auto is_alike = [&](const Barrier* other) {
                    return other->kind == barrier->kind && other->cost == barrier->cost;
                  };
                  if (std::ranges::none_of(paid, is_alike)) found.cost += paid.emplace_back(barrier)->cost;
                  return false;
                });
  return found;
}

double Obstacles::crossing_cost(const Line& line) const {
  double cost = 0;
  for (std::size_t i = 1; i < line.size() && !barriers_.empty(); ++i) {
    const double part = passage({line[i - 1], line[i]}, kBarriers).cost;
    if (part != kNoLimit) cost += part;
  }
  return cost;
}

std::vector<double> Obstacles::barrier_contacts(const Segment& line) const {
  std::vector<double> shares;
  for (const int wall : index_.meeting(line.box().grown(kSamePlace))) {
    if (stretches_[walls_[wall].stretch].kind != kBarriers) continue;
    const Segment gap = shortest_between(line, walls_[wall].segment);
    if (gap.length() < kSamePlace) shares.push_back(line.nearest_share(gap.a));
  }
  return shares;
}

bool Obstacles::is_open_ground(Point p, int kinds, std::span<const int> exempt) const {
  if ((kinds & kNoGo) != 0 && !no_go_.containing(p).empty()) return false;
  return (kinds & kBuildings) == 0 || std::ranges::all_of(buildings_.containing(p), [&](int building) {
           return std::ranges::count(exempt, building) > 0;
         });
}

// A line between two such places could pass through a building unnoticed, since it may start and end on
// walls.
bool Obstacles::is_on_a_wall(Point p) const {
  const Box box = Box{p, p}.grown(2 * kEndAllowance);
  return index_.any_of(
      [&](const Box& other) { return box.meets(other); },
      [&](int wall) { return distance(walls_[wall].segment.nearest(p), p) <= 2 * kEndAllowance; });
}

// The outer side of each bend is taken. At an inward bend that lies inside the obstacle, and so drops out.
const std::vector<Obstacles::Corner>& Obstacles::corners(int stretch) const {
  const Stretch& own = stretches_[stretch];
  if (own.corners) return *own.corners;
  std::vector<Corner>& found = own.corners.emplace();
  const Line& line = *own.line;
  const int last = static_cast<int>(line.size()) - 1;
  const bool ring = is_ring(line);
  for (int i = own.first; i <= own.last; ++i) {
    if (ring && i == last && own.first == 0) continue;
    const Point before = line[i > 0 ? i - 1 : ring ? last - 1 : 1];
    const Point after = line[i < last ? i + 1 : ring ? 1 : last - 1];
    const Point in = direction(before, line[i]), back = direction(after, line[i]);
    const Point bisector{in.x + back.x, in.y + back.y};
    constexpr double kSlightestBend = 0.01;
    if (distance({}, bisector) < kSlightestBend) continue;
    const Point out = direction({}, bisector);
    for (const double clearance : {kClearance, kLeastClearance}) {
      const Point at{line[i].x + clearance * out.x, line[i].y + clearance * out.y};
      if (!is_open_ground(at, kBuildings | own.kind) || is_on_a_wall(at)) continue;
      found.push_back({at, before, after});
      break;
    }
  }
  return found;
}

}  // namespace tiernet::geo
