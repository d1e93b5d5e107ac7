// What files of sites and files of networks share: named places, and traffic between them all.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/limits.hpp"
#include "tiernet/network.hpp"

namespace tiernet {

struct Place {
  std::string id;
  std::optional<double> x, y;

  bool is_located() const { return x && y; }
  bool could_be_degrees() const;
};

/// Great-circle kilometres if x and y are longitude and latitude, else straight. Both must be located.
double distance_between(const Place& a, const Place& b, bool in_degrees);

/// Throws InputError above kMostPairedPlaces.
std::vector<Demand> uniform_demands(int places, double volume);

template <class Node>
std::vector<Node> nodes_at(const std::vector<Place>& places) {
  std::vector<Node> nodes(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    nodes[i].id = places[i].id;
    nodes[i].x = places[i].x;
    nodes[i].y = places[i].y;
  }
  return nodes;
}

}  // namespace tiernet
