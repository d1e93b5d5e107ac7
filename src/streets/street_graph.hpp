// Every route on offer in a town, with the price of digging it. What is laid in it is for a plan to say.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "streets/customers.hpp"
#include "streets/routes.hpp"

namespace tiernet::geo {

/// A place that the user offers for a facility, or where one stands already.
struct Site {
  std::optional<int> level;    ///< The one level that it can feed; else any.
  std::optional<double> cost;  ///< Its own price; else `factor` times the usual one.
  double factor = 1;
};

struct StreetGraph {
  enum class Role : std::uint8_t { junction, source, site, customer };

  struct Node {
    Point at;
    Role role = Role::junction;
    int index = -1;              ///< Into `sites` or `customers`.
    std::string id{};            ///< Empty for a junction. Ids may repeat.
    bool takes_facility = true;  ///< Whether the rules allow a new one here at the usual price.
  };
  struct Edge {
    int from = 0;
    int to = 0;
    Line points;
    int kind = 0;
    bool is_drop = false;  ///< It leads one way only: away from the streets.
                           /// For crossing barriers or for a splice, on top of its kind's price per metre.
    double crossing_cost = 0;
    std::string name{};  ///< The street's, if it has one.
  };

  std::vector<Node> nodes;  ///< Some have no edges. No edge leaves a customer.
  std::vector<Edge> edges;
  std::vector<RouteKind> kinds;
  std::vector<Customer> customers;
  std::vector<Site> sites;
  std::vector<Line> structures;  ///< The stretches of street on bridges and in tunnels.

  int add_node(Node node);

  /// Removes dead ends at junctions, and joins edges that merely continue each other. Nodes keep their
  /// numbers.
  void simplify();
};

}  // namespace tiernet::geo
