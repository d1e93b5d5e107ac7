// Places on a map, and what preparing a town found at them.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tiernet {

/// In the same coordinates as the problem's nodes.
struct MapPoint {
  double x = 0;
  double y = 0;
};
using MapLine = std::vector<MapPoint>;

struct MapRepair {
  std::string kind;
  std::optional<MapPoint> at;  ///< None for a feature without geometry.
};

struct UnservedCustomer {
  std::string id;
  std::string reason;
  std::optional<MapPoint> at;
  std::optional<double> joining_cost{};  ///< Of one that a design leaves out.
};

/// A feature of the input that the rules do not take for a customer or a street.
struct LeftOut {
  std::string layer;  ///< "customer" or "street".
  std::string id;
  std::string reason;
  std::optional<MapPoint> at;
};

}  // namespace tiernet
