// Joint routing and protection as an integer program over a pool of cycles (Stidsen and Thomadsen, paper D).
//
// Each link has whole columns for its routed traffic w, its spare capacity s, and the copies h of the cycles
// that have it as a chord, with s + 2h >= w + what is given. Cycles only meet the rows that define s and h,
// so cuts and branches on those columns leave pricing a ring problem. Each commodity is a flow on the arcs.
// The cycles and the traffic that pass each node, and all spare capacity together, are whole columns too:
// they are good to branch on.
#pragma once

#include "core/random.hpp"
#include "mip/model.hpp"
#include "protection/rounding.hpp"

namespace tiernet::protection {

/// A cycle's reduced cost is the sum of `on_cycle` over its links and of `as_chord` over its chords.
struct Prices {
  std::vector<double> on_cycle;
  std::vector<double> as_chord;

  /// More than rounding can change a cycle's sum.
  double rounding() const;
};

class Master : public mip::Model {
 public:
  /// The pool may grow, if the new cycles' columns are added in order.
  Master(const Instance& instance, const CyclePool& pool, Record& record, std::uint64_t seed);

  /// With the pool's cycles as whole columns, or as continuous ones that pricing adds to.
  std::vector<mip::Column> columns(bool whole_cycles) const;
  std::vector<mip::Constraint> constraints() const;
  mip::Tactics tactics() const;
  int first_flow_column() const { return flow_column(0, 0); }
  int first_cycle_column() const { return flow_column(static_cast<int>(instance_.commodities.size()), 0); }
  mip::NewColumn cycle_column(int cycle) const;
  Prices prices(std::span<const double> duals) const;
  /// Some best design has no more copies in all.
  double most_copies() const;
  /// No better design pays more for spare capacity.
  double most_spare_cost() const;

  double cutoff() const override { return record_.cutoff(); }
  /// Cycles protect an even number of units across any cut, so an odd demand across it needs one more.
  void separate(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts) override;
  void find_solutions(std::span<const double> x, bool whole, const Stop& stop) override;

 private:
  int spare_column(int edge) const { return edge; }
  int chord_column(int edge) const { return edge_count_ + edge; }
  int working_column(int edge) const { return 2 * edge_count_ + edge; }
  int visits_column(int node) const { return 3 * edge_count_ + node; }
  int transit_column(int node) const { return visits_column(instance_.graph.node_count()) + node; }
  int total_spare_column() const { return transit_column(instance_.graph.node_count()); }
  int flow_column(int commodity, int arc) const {
    return total_spare_column() + 1 + 2 * edge_count_ * commodity + arc;
  }

  std::vector<Route> rounded_routes(std::span<const double> x) const;

  const Instance& instance_;
  const CyclePool& pool_;
  Record& record_;
  Random random_;
  int edge_count_;
};

}  // namespace tiernet::protection
