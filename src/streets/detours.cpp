#include "streets/detours.hpp"

#include <queue>

namespace tiernet::geo {
namespace {

constexpr int kMostTestedLines = 4000;
// The nearest wall may be one that is shared with a neighbour, so a few are tried.
constexpr std::size_t kWallsTried = 4;

class WaySearch {
 public:
  WaySearch(const Obstacles& obstacles, const WayRequest& request)
      : obstacles_(obstacles), request_(request) {}

  std::optional<Way> run() {
    offer_straight_lines();
    for (int tested = 0; !queue_.empty() && tested < kMostTestedLines;) {
      const Leg leg = queue_.top();
      queue_.pop();
      if (leg.to != kGoal && places_[leg.to].settled) continue;
      if (!leg.tested) {
        ++tested;
        if (!passes_freely(leg)) continue;
      }
      if (leg.to == kGoal) return way_ending_with(leg);
      settle(leg);
    }
    return {};
  }

 private:
  static constexpr int kWall = -1, kGoal = -2;

  struct Leg {
    double estimate = 0;  // Of the whole way's cost.
    int from = kWall, to = kGoal;
    Segment line;
    double length = 0, crossing_cost = 0;  // From the start.
    bool tested = false;

    bool operator<(const Leg& other) const { return estimate > other.estimate; }
  };
  struct Place {
    Obstacles::Corner corner;
    Point goal;  // Its nearest point.
    bool settled = false;
    Leg arrival{};
  };

  // A shortest way only ever grazes an obstacle.
  static bool grazes(const Obstacles::Corner& corner, Point other) {
    return turn(other, corner.at, corner.before) * turn(other, corner.at, corner.after) >= 0;
  }

  void offer(int from, int to, const Segment& line) {
    Leg leg{0, from, to, line, line.length()};
    if (from != kWall) {
      leg.length += places_[from].arrival.length;
      leg.crossing_cost = places_[from].arrival.crossing_cost;
    }
    const double least_length = leg.length + (to == kGoal ? 0 : distance(line.b, places_[to].goal));
    leg.estimate = least_length * request_.cost_per_metre + leg.crossing_cost;
    if (least_length <= request_.max_length && leg.estimate <= request_.max_cost) queue_.push(leg);
  }

  void offer_shortest(std::vector<Segment> lines, int to, std::size_t count) {
    const auto end = lines.begin() + std::min(count, lines.size());
    std::ranges::partial_sort(lines, end, {}, &Segment::length);
    for (auto line = lines.begin(); line != end; ++line) offer(kWall, to, *line);
  }

  void offer_straight_lines() {
    std::vector<Segment> lines;
    for (const Segment& wall : request_.walls) {
      const Point by_middle = nearest_on(request_.goal, wall.at(0.5));
      lines.push_back({wall.at(0.5), by_middle});
      if (wall.length() == 0) continue;
      const Point near = wall.nearest(by_middle);
      lines.push_back({near, nearest_on(request_.goal, near)});
    }
    offer_shortest(std::move(lines), kGoal, 3 * kWallsTried);
  }

  void offer_between(int from, int to) {
    const Obstacles::Corner &start = places_[from].corner, &end = places_[to].corner;
    if (grazes(start, end.at) && grazes(end, start.at)) offer(from, to, {start.at, end.at});
  }

  void discover(int stretch) {
    if (std::ranges::count(stretches_, stretch) > 0) return;
    stretches_.push_back(stretch);
    for (const Obstacles::Corner& corner : obstacles_.corners(stretch)) {
      const int place = static_cast<int>(places_.size());
      places_.push_back({corner, nearest_on(request_.goal, corner.at)});
      std::vector<Segment> lines;
      for (const Segment& wall : request_.walls) lines.push_back({wall.nearest(corner.at), corner.at});
      offer_shortest(std::move(lines), place, kWallsTried);
      for (const int from : settled_) offer_between(from, place);
    }
  }

  // A leg that must pay for a crossing goes back into the queue at its true cost.
  bool passes_freely(Leg leg) {
    const Obstacles::Passage passage = leg.from == kWall ? cost_of_first_leg(obstacles_, request_, leg.line)
                                                         : obstacles_.passage(leg.line, request_.obstacles);
    if (passage.stretch >= 0) discover(passage.stretch);
    if (passage.cost == kNoLimit) return false;
    if (passage.cost == 0) return true;
    leg.crossing_cost += passage.cost;
    leg.estimate += passage.cost;
    leg.tested = true;
    if (leg.estimate <= request_.max_cost) queue_.push(leg);
    return false;
  }

  void settle(const Leg& leg) {
    places_[leg.to].settled = true;
    places_[leg.to].arrival = leg;
    settled_.push_back(leg.to);
    offer(leg.to, kGoal, {leg.line.b, places_[leg.to].goal});
    for (int next = 0; next < std::ssize(places_); ++next) {
      if (!places_[next].settled) offer_between(leg.to, next);
    }
  }

  Way way_ending_with(const Leg& last) const {
    Way way{{last.line.b}, last.crossing_cost};
    for (const Leg* leg = &last;; leg = &places_[leg->from].arrival) {
      way.points.push_back(leg->line.a);
      if (leg->from == kWall) return way;
    }
  }

  const Obstacles& obstacles_;
  const WayRequest& request_;
  std::priority_queue<Leg> queue_;
  std::vector<Place> places_;
  std::vector<int> settled_, stretches_;
};

}  // namespace

Obstacles::Passage cost_of_first_leg(const Obstacles& obstacles, const WayRequest& request,
                                     const Segment& line) {
  const bool from_a_point = request.walls.size() == 1;
  Obstacles::Passage passage = obstacles.passage(
      line, request.obstacles, from_a_point ? request.own_buildings : std::span<const int>());
  // From a wall that is shared with a neighbour, a line can end inside that neighbour and cross no wall.
  if (passage.cost != kNoLimit && line.length() > kOnTheWall &&
      !obstacles.is_open_ground(line.at(0.5), request.obstacles, request.own_buildings))
    passage.cost = kNoLimit;
  return passage;
}

std::optional<Way> find_way(const Obstacles& obstacles, const WayRequest& request) {
  return WaySearch(obstacles, request).run();
}

}  // namespace tiernet::geo
