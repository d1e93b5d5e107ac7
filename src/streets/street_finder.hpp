#pragma once

#include <optional>
#include <span>
#include <vector>

#include "streets/detours.hpp"
#include "streets/street_network.hpp"

namespace tiernet::geo {

/// A straight connection between a street and something beside it, whatever may be in the way.
struct Tap {
  int street = 0;
  double offset = 0;  ///< Along the street.
  Segment line;       ///< From the street.
  /// The streets lead further away from here in every direction. A street that bends round has several.
  bool closest_approach = false;
};

/// A connection that can be dug.
struct Lead {
  int street = 0;
  double offset = 0;
  Way way;  ///< From the street.
};

/// Finds the streets and existing lines near a place, and knows which are connected to a source.
class StreetFinder {
 public:
  struct Part {
    Segment segment;
    int street = 0;
    double offset = 0;
    int start = 0, end = 0;  ///< Numbers that parts share where they meet.
  };

  /// It is of no use once the network's streets have been cut.
  explicit StreetFinder(const StreetNetwork& network, std::span<const int> sources = {});

  /// For each straight part within `radius` of the walls, the shortest tap to it; shortest first.
  std::vector<Tap> nearest(std::span<const Segment> walls, double radius) const;
  std::vector<Tap> nearest(Point at, double radius) const;

  /// A way to the tap's street, at the tap or near it. The request needs no goal.
  std::optional<Lead> lead_to(const Tap& tap, const Obstacles& obstacles, WayRequest request) const;

  const StreetNetwork& network() const { return network_; }
  const std::vector<Part>& parts() const { return parts_; }
  std::vector<int> parts_meeting(const Box& box) const { return index_.meeting(box); }

  int component(int street) const { return components_[network_.streets[street].from]; }
  double component_length(int street) const { return lengths_[component(street)]; }
  void supply(int junction) { supplied_[components_[junction]] = true; }
  bool is_supplied(int street) const { return supplied_[component(street)]; }

 private:
  /// On the street of a part that is near the offset.
  Point point_along(const Part& near, double offset) const;

  const StreetNetwork& network_;
  std::vector<Part> parts_;
  BoxIndex index_;
  std::vector<int> components_;  // By junction.
  std::vector<double> lengths_;
  std::vector<bool> supplied_;
  mutable std::vector<int> vertex_seen_in_;
  mutable int search_ = 0;
};

/// How far along a street, to either side of a tap, `lead_to` looks for a way.
inline constexpr double kLeadWindow = 40;

/// The tap as it is, if nothing blocks it.
std::optional<Lead> straight_lead(const Tap& tap, const Obstacles& obstacles, const WayRequest& request);

}  // namespace tiernet::geo
