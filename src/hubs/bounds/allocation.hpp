// A Lagrangian bound for one hub per cluster, as a location problem with limits on the number and size of the
// clusters. Relaxing "each node has one hub" leaves each hub to pick its nodes by sorting.
//
// Traffic is made linear by potentials. For a demand from i to j, p(k) = (d(k, j) - d(k, i)) / 2 changes by
// no more than the backbone's length between two hubs. So i may be charged its way to hub k plus p(k), and j
// its way to hub l less p(l). If the two share a hub they save the way there and back, and each is offered a
// part of that as a rebate. A node takes no more rebates than a cluster has other nodes.
#pragma once

#include "hubs/bounds/ascent.hpp"
#include "hubs/bounds/counting.hpp"
#include "hubs/bounds/routes.hpp"

namespace tiernet::hubs {

/// The location problem, with prices in place of the rule that each node has one hub.
class Allocation {
 public:
  Allocation(const Instance& instance, const Counts& counts, const Routes& routes);

  /// `[hub][node]`: the cost of access links, and `[hub][hub]` that of the hub.
  const Table& building() const { return building_; }
  /// What `building` leaves out, other than traffic and the backbone, by the number of clusters.
  const std::vector<double>& rest() const { return rest_; }
  /// The charge to `end` at `hub`, for one unit of its demand with `other`.
  double charge(int end, int other, int hub) const;
  /// Its part of what that unit saves if both are in the hub's cluster.
  double rebate(int end, int other, int hub) const;
  /// Keeps the largest rebates, as many as a node can take, and returns their sum.
  double take_rebates(std::vector<std::pair<double, int>>& offers) const;

  /// The least that a cluster about the hub costs, less the prices of its nodes.
  double pick_members(int hub, const double* cost, const std::vector<double>& prices);
  /// The least total of `cost[hub][node]` and `by_count`, rounded down. The nodes' prices are the first
  /// multipliers; their subgradient is pushed.
  double solve(const Table& cost, const std::vector<double>& by_count, Ascent& ascent);
  /// Of that solution.
  const std::vector<int>& hubs() const { return hubs_; }
  const std::vector<int>& members(int hub) const { return members_[hub]; }

 private:
  const Instance& instance_;
  const Routes& routes_;
  Table building_;
  std::vector<double> rest_;
  double magnitude_;
  std::vector<int> hubs_;
  std::vector<std::vector<int>> members_;
  std::vector<double> prices_;
  std::vector<std::pair<double, int>> ranked_;
};

/// Offers its bounds to the record, and returns the nodes' best prices.
std::vector<double> raise_allocation_bound(const Instance& instance, const Counts& counts,
                                           const Routes& routes, Record& record, Pace& pace);

}  // namespace tiernet::hubs
