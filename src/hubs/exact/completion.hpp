// The last level of the enumeration: the best hubs and links for settled clusters.
#pragma once

#include "hubs/exact/part_costs.hpp"

namespace tiernet::hubs {

class Completion {
 public:
  /// `least_traffic` is a bound on the traffic's cost in any design.
  Completion(const Instance& instance, double least_traffic, Record& record, Pace& pace);

  /// The least that a backbone on these sorted hubs costs to build.
  double backbone_build_cost(const std::vector<int>& hubs);
  /// Adds the best design with these clusters to the record, if it is wanted. Each comes with sorted nodes
  /// and one centre, its hub of least index. With one hub per cluster, `backbone_bound` is a bound on the
  /// backbone with its traffic.
  void complete(std::vector<Part>& clusters, double backbone_bound);
  /// A bound on the designs that rounding may have hidden. Nearly always infinite.
  double unproved_bound() const { return unproved_bound_; }

 private:
  void complete_single_hubs(double paid, double backbone_bound);
  void choose_hubs(std::size_t cluster, std::size_t place, double paid);
  void complete_with_hubs(double paid);
  void gather_backbone();
  std::vector<Demand> backbone_flows() const;
  void submit(Network network, bool with_clusters);
  double room(double paid) const;

  const Instance& instance_;
  double least_traffic_;
  Record& record_;
  Pace& pace_;
  PartCosts costs_;
  std::span<Part> clusters_;
  Part backbone_{kBackbone, {}, {}};
  std::vector<double> cluster_bounds_;
  double unproved_bound_ = kNotAllowed;
};

}  // namespace tiernet::hubs
