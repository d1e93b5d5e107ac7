// Exact costs of clusters and backbones, remembered by their nodes.
#pragma once

#include "hubs/exact/build_cost.hpp"
#include "hubs/exact/set_memo.hpp"

namespace tiernet::hubs {

class PartCosts {
 public:
  /// With one hub per cluster, a cluster's cost includes its traffic: between its nodes, and between them and
  /// the hub for the outside. Otherwise, and for the backbone, it is the cost of building alone.
  PartCosts(const Instance& instance, Pace& pace) : instance_(instance), pace_(pace) {}

  /// The cost if it is `cutoff` or less; else a lower bound above `cutoff`. The nodes and centres are sorted.
  double cost(const Part& part, double cutoff = kNotAllowed);
  /// What is known of the cost with little work.
  double lower_bound(const Part& part) { return cost(part, -kNotAllowed); }
  /// A network of that cost.
  Network network(const Part& part);

 private:
  struct Known {
    double lower = 0;
    bool exact = false;
  };

  bool counts_traffic(const Part& part) const;
  std::vector<Demand> cluster_flows(const Part& part) const;

  const Instance& instance_;
  Pace& pace_;
  std::vector<std::uint16_t> key_;
  SetMemo<Known> known_;
};

}  // namespace tiernet::hubs
