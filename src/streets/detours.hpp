// Shortest ways across open ground. It is an A* search on a visibility graph that is never built: an
// obstacle's corners join the search when it first blocks a line, and a line is tested only when it is next
// in the queue.
#pragma once

#include <optional>
#include <span>

#include "streets/obstacles.hpp"

namespace tiernet::geo {

struct Way {
  Line points;               ///< From the goal to the start.
  double crossing_cost = 0;  ///< For the barriers on it.
};

struct WayRequest {
  std::span<const Segment> walls{};      ///< It starts anywhere on these. A point is a wall without length.
  std::span<const int> own_buildings{};  ///< Those that the walls belong to, or that the point lies in.
  Line goal{};                           ///< It ends anywhere on this line, or at this one point.
  double cost_per_metre = 1;             ///< To weigh a detour against a crossing.
  double max_length = kNoLimit;
  double max_cost = kNoLimit;
  int obstacles = Obstacles::kAll;
};

/// For a line that has one end on the request's walls.
Obstacles::Passage cost_of_first_leg(const Obstacles& obstacles, const WayRequest& request,
                                     const Segment& line);

/// The cheapest, unless the search grows too large first.
std::optional<Way> find_way(const Obstacles& obstacles, const WayRequest& request);

}  // namespace tiernet::geo
