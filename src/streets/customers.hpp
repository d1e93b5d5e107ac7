// Who is a customer, what each draws, and which share a drop.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "streets/findings.hpp"
#include "streets/layer.hpp"
#include "streets/map_rules.hpp"

namespace tiernet::geo {

struct Customer {
  std::string id;
  std::optional<Point> at;
  double load = 1;
  int level = 0;
  std::optional<double> prize;
  std::vector<std::pair<std::string, std::string>> attributes;  ///< Names and values, as in the input.
};

/// Where one drop ends: a building with all its parts and addresses, or a point.
struct Premises {
  Point at;
  std::vector<int> customers;
  std::vector<int> buildings;
  std::vector<Segment> walls;  ///< A point is one wall without length.
  int level = 0;               ///< The lowest of its customers'.
  double load = 0;             ///< Of its customers that need a facility.
  bool optional = true;        ///< All its customers have prizes.
};

struct Demand {
  std::vector<Customer> customers;
  std::vector<Premises> premises;  ///< In an order that does not depend on the file's.
  std::vector<Area> buildings;     ///< Also those that are no customers.
};

/// Premises too big for one facility of their level are given the level above. Throws InputError.
Demand read_customers(const Layer& layer, const MapRules& rules, const Levels& levels, Findings& findings);

}  // namespace tiernet::geo
