#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "streets/area_set.hpp"
#include "streets/barriers.hpp"

namespace tiernet::geo {

/// All that a trench across open ground must avoid, or pay to cross.
class Obstacles {
 public:
  /// Bits, so that the cause of a failure can be sought by leaving some out.
  enum Kinds : std::uint8_t { kBuildings = 1, kNoGo = 2, kBarriers = 4, kAll = 7 };

  /// A place just outside a bend of an obstacle, with the obstacle's vertices before and after it.
  struct Corner {
    Point at, before, after;
  };

  struct Passage {
    /// Infinite if the way is blocked. Each kind of barrier counts once, as tracks lie in bundles.
    double cost = 0;
    int stretch = -1;                  ///< Of an obstacle that is in the way, for `corners`.
    const Barrier* barrier = nullptr;  ///< The one that blocks, if a barrier does.
  };

  Obstacles(std::vector<Area> buildings, std::vector<Area> no_go, std::vector<Barrier> barriers);

  const AreaSet& buildings() const { return buildings_; }
  const AreaSet& no_go() const { return no_go_; }
  const std::vector<Barrier>& barriers() const { return barriers_; }

  /// A line may start or end on a wall. `exempt` are buildings that do not count.
  Passage passage(const Segment& line, int kinds = kAll, std::span<const int> exempt = {}) const;
  /// Of a line that was found clear. If it meets a closed barrier, it only grazes it since a joint was
  /// rounded.
  double crossing_cost(const Line& line) const;
  /// As shares of its length. It also counts where it merely ends on one, as a street does at a level
  /// crossing.
  std::vector<double> barrier_contacts(const Segment& line) const;
  bool is_open_ground(Point p, int kinds = kAll, std::span<const int> exempt = {}) const;

  /// Those of a stretch of an obstacle's outline that lie on open ground.
  const std::vector<Corner>& corners(int stretch) const;

 private:
  // Long outlines are cut into stretches, so that a search meets only the corners near it.
  struct Stretch {
    const Line* line = nullptr;
    int first = 0, last = 0;  // Vertices.
    Kinds kind = kBuildings;
    int owner = 0;
    mutable std::optional<std::vector<Corner>> corners{};
  };
  struct Wall {
    Segment segment;
    int stretch = 0;
  };

  bool is_on_a_wall(Point p) const;
  void add_outline(const Line& line, Kinds kind, int owner);

  AreaSet buildings_, no_go_;
  std::vector<Barrier> barriers_;
  std::vector<Stretch> stretches_;
  std::vector<Wall> walls_;
  BoxIndex index_;
};

}  // namespace tiernet::geo
