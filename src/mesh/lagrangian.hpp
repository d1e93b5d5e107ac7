// A Lagrangian bound for the problem without capacities, raised by the volume algorithm (Barahona and Anbil
// 2000).
//
// Each demand's flow conservation is priced by a potential on each node, and paper E's fan constraints, that
// a node has one link at most into another group and only if it is a hub, by a toll. What is left falls
// apart: each group picks its hub, and each two groups their best link or none. A link is worth what the
// demands gain by crossing it. Demands from one source follow a tree, so they all cross it the same way
// (Balakrishnan, Magnanti and Wong 1989). The O(n^4) flow variables are never stored.
#pragma once

#include "core/volume_pace.hpp"
#include "mesh/choices.hpp"

namespace tiernet::mesh {

class Lagrangian {
 public:
  /// A stop leaves it weaker, but valid.
  Lagrangian(const Instance& instance, const Stop& stop);

  /// Multipliers that give the cost of routing with every link built.
  std::vector<double> first_multipliers(const Stop& stop) const;

  /// Improves the multipliers for some steps, and returns their bound on the designs within `choices`. It
  /// ends early above `target`, the cost of a known design. With `resumes`, it goes on from the last call.
  double ascend(const Choices& choices, std::vector<double>& multipliers, double target, int steps,
                bool resumes, const Stop& stop);
  /// Rules out what would lift the last ascent's bound above `cutoff`. Not after a stop.
  void fix(Choices& choices, double cutoff) const;

  /// The average of the recent relaxed solutions.
  const Guide& guide() const { return guide_; }
  /// Multiplications so far.
  long work() const { return work_; }

 private:
  std::size_t toll_index(int edge, int end) const { return first_toll_ + toll_of_[2 * edge + end]; }
  double evaluate(const Choices& choices, const std::vector<double>& multipliers, bool exactly,
                  const Stop& stop);
  double choose_hubs(const Choices& choices, const std::vector<double>& multipliers);
  double link_value(int edge, const std::vector<double>& multipliers, double exact_below) const;
  void measure_violations(const std::vector<double>& multipliers);
  void set_up(const Choices& choices);
  void blend(double share);

  const Instance& instance_;
  int width_ = 0;  // The demands that have potentials. Any others only pay their shortest paths.
  double others_cost_ = 0;
  std::vector<double> volume_;
  std::vector<int> commodity_start_;
  Lists ends_at_;  // By group: twice a demand, plus one where it is the sink.
  std::size_t first_toll_ = 0;
  std::vector<int> toll_of_;
  Lists tolls_at_;
  std::vector<double> stride_;  // By multiplier: how far it moves for a unit of violation.

  std::vector<std::pair<std::size_t, std::size_t>> live_;  // Runs of multipliers that still matter.
  Lists open_edges_;                                       // By bundle.
  std::vector<double> node_value_;
  std::vector<double> edge_value_;
  Layout chosen_;
  double magnitude_ = 0;  // Of the terms of the last value.
  double bound_ = 0;

  std::vector<double> violation_;
  std::vector<double> direction_;
  std::vector<double> trial_;
  Guide guide_;
  VolumePace pace_;
  long work_ = 0;
};

}  // namespace tiernet::mesh
