// What the checks of all kinds share. No solver uses it.
#pragma once

#include <fmt/format.h>

#include <span>
#include <string>
#include <vector>

#include "core/network_view.hpp"
#include "tiernet/network.hpp"

namespace tiernet {

/// An undirected link with a cost for each unit of traffic.
struct PricedLink {
  int from = 0;
  int to = 0;
  double unit_cost = 0;
};

/// The cost of a unit on the cheapest path of each demand: infinite if it has none, 0 if it has no volume.
std::vector<double> cheapest_path_costs(int node_count, std::span<const PricedLink> links,
                                        std::span<const Demand> demands);

/// Collects a design's cost and violations.
class Inspection {
 public:
  static constexpr double kTolerance = 1e-9;

  explicit Inspection(NetworkView network) : network_(std::move(network)) {}

  static bool exceeds(double amount, double limit, double tolerance = kTolerance);

  const NetworkView& network() const { return network_; }
  std::string node_name(int node) const;
  std::string edge_name(int edge) const;
  std::string demand_name(int index, const Demand& demand) const;

  template <class... Args>
  void report(const char* rule, fmt::format_string<Args...> message, Args&&... args) {
    violations_.push_back({rule, fmt::format(message, std::forward<Args>(args)...)});
  }
  void pay(double amount);
  double paid() const { return static_cast<double>(cost_ + dropped_); }

  /// Whether `links[index]` lies on its edge, and is the first there by `taken`, which it marks.
  bool admit(const Link& link, std::size_t index, std::vector<bool>& taken);
  /// Verifies that the routes carry each demand from end to end. Returns those that are paths with a volume.
  std::vector<const Route*> admit(std::span<const Route> routes, std::span<const Demand> demands,
                                  double tolerance);
  /// Pays for each demand's cheapest path over the links.
  void route_cheapest(std::span<const PricedLink> links, std::span<const Demand> demands);

  /// Compares what the design says of itself with what was found.
  CheckResult finish(const Outcome& claims);

 private:
  NetworkView network_;
  long double cost_ = 0;
  long double dropped_ = 0;  // What rounding has left out of the cost.
  double turnover_ = 0;      // Costs and revenues can cancel, so rounding is measured against their sizes.
  bool whole_ = true;
  std::vector<Violation> violations_;
};

}  // namespace tiernet
