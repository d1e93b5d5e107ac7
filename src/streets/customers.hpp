#pragma once

#include <optional>
#include <string>
#include <vector>

#include "streets/layer.hpp"
#include "streets/map_rules.hpp"

namespace tiernet::geo {

struct Customer {
  std::string id;
  std::optional<Point> at;
  Line outline;  ///< Where a drop may end: the walls of its main building, or just `at`.
  double load = 1;
  int level = 0;
  std::optional<double> prize;
  std::vector<std::pair<std::string, std::string>> attributes;  ///< Names and values, as in the input.
};

/// A customer too big for one facility of its level is given the level above. Throws InputError.
std::vector<Customer> read_customers(const Layer& layer, const MapRules& rules, const Levels& levels,
                                     std::vector<std::string>& notes);

}  // namespace tiernet::geo
