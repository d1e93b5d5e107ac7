#pragma once

#include <functional>
#include <vector>

#include "streets/street_network.hpp"

namespace tiernet::geo {

/// A straight connection between a street and something beside it.
struct Tap {
  int street = 0;
  double offset = 0;  ///< Along the street.
  Segment line;       ///< From the street.
};

/// Finds the streets near a place, and knows which are connected to each other.
class StreetFinder {
 public:
  explicit StreetFinder(const StreetNetwork& network);

  /// For each straight part of a street within `radius` of the outline, the shortest tap to it; shortest
  /// first. An outline may be a single point.
  std::vector<Tap> nearest(const Line& outline, double radius) const;

  /// Taps to each corner and wall of the outline from the `usable` streets all around, to get round
  /// obstacles.
  std::vector<Tap> fan(const Line& outline, double radius, const std::function<bool(int)>& usable) const;

  int component(int street) const { return components_[street]; }
  double component_length(int street) const { return lengths_[components_[street]]; }

 private:
  struct Part {
    Segment segment;
    int street = 0;
    double offset = 0;

    Tap tap(Point on_street, Point target) const {
      return {street, offset + distance(segment.a, on_street), {on_street, target}};
    }
  };

  std::vector<Part> parts_;
  BoxIndex index_{std::vector<Box>{}};
  std::vector<int> components_;
  std::vector<double> lengths_;
};

}  // namespace tiernet::geo
