#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geo/layer.hpp"
#include "geo/rules.hpp"

namespace tiernet::geo {

struct Customer {
  std::string id;
  std::optional<Point> at;
  Line outline;  ///< Where a drop may end: the walls of its main building, or just `at`.
  double load = 1;
  int level = 0;
  std::optional<double> prize;
};

/// The most load that one facility may pass down to customers of `level`.
double capacity_above(const Rules& rules, int level);

/// A customer too big for one facility of its level is given the level above. Throws InputError.
std::vector<Customer> read_customers(const Layer& layer, const Rules& rules, std::vector<std::string>& notes);

}  // namespace tiernet::geo
