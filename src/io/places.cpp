#include "io/places.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/validation.hpp"

namespace tiernet {

bool Place::could_be_degrees() const {
  return std::abs(x.value_or(0)) <= 180 && std::abs(y.value_or(0)) <= 90;
}

double distance_between(const Place& a, const Place& b, bool in_degrees) {
  const double dx = a.x.value() - b.x.value();
  const double dy = a.y.value() - b.y.value();
  if (!in_degrees) return std::sqrt(dx * dx + dy * dy);
  constexpr double kEarthRadius = 6371.0088;
  constexpr double kRadian = std::numbers::pi / 180;
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * kRadian / 2), 2); };
  const double share = haversine(dy) + std::cos(*a.y * kRadian) * std::cos(*b.y * kRadian) * haversine(dx);
  // To the metre, so that costs do not hang on the last bits of a maths library.
  return std::round(2000 * kEarthRadius * std::asin(std::sqrt(std::min(share, 1.0)))) / 1000;
}

std::vector<Demand> uniform_demands(int places, double volume) {
  validation::at_most(places, kMostPairedPlaces, "nodes with a demand for every pair");
  std::vector<Demand> demands;
  for (int from = 0; from < places; ++from) {
    for (int to = from + 1; to < places; ++to) demands.push_back({from, to, volume});
  }
  return demands;
}

}  // namespace tiernet
