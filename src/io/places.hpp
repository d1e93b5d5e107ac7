// What files of sites and files of networks share: named places, and traffic between them all.
#pragma once

#include <map>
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

/// The attributes of a node or an edge in a general format, by their names in lower case.
using GraphAttributes = std::map<std::string, std::string>;

/// "ID" is an attribute of its own beside "id", and stands in for that only where it is missing.
void set_attribute(GraphAttributes& attributes, std::string_view name, std::string value);

/// The first of the names that has a value. Throws InputError for one that is no number.
std::optional<double> numeric_attribute(const GraphAttributes& attributes,
                                        std::initializer_list<const char*> names);

/// Whether x and y are hardly anything but degrees: they are in range, not all whole, and lie further from
/// the origin than from each other, as no drawing does.
bool look_like_degrees(const std::vector<Place>& places);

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
