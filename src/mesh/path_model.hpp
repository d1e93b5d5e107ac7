// Branch, cut and price for meshes with capacities.
//
// Whole columns choose hubs and links, and a generated column sends a share of one demand along one path.
// That a demand's paths use a link only as far as it is built is added where it is violated, as are paper E's
// fan constraints and the least number of links across a tight cut. A demand that may not split is branched
// on where its paths part (Barnhart, Hane and Vance 2000).
#pragma once

#include "mesh/router.hpp"
#include "mip/branch_and_cut.hpp"

namespace tiernet::mesh {

class PathModel : private mip::Model, private mip::Pricer {
 public:
  PathModel(const Instance& instance, MeshRecord& record, std::uint64_t seed, bool with_heuristics = true);

  mip::BranchAndCut& driver() { return driver_; }

 private:
  struct PathColumn {
    int traffic;
    std::vector<int> edges;
    std::vector<int> arcs;
  };
  struct Ban {
    int traffic;
    std::vector<int> arcs;
  };

  int hub_column(int node) const { return instance_.edge_count() + node; }
  int path_column(int path) const { return hub_column(instance_.node_count()) + path; }
  int capacity_row(int edge) const { return instance_.traffic_count() + edge; }
  std::vector<mip::Column> first_columns() const;
  std::vector<mip::Constraint> first_rows() const;

  double cutoff() const override { return record_.cutoff(); }
  void separate(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts) override;
  void separate_shares(std::span<const double> x, std::vector<mip::Constraint>& cuts);
  void separate_fans(std::span<const double> x, std::vector<mip::Constraint>& cuts) const;
  void separate_cutsets(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts);
  void find_solutions(std::span<const double> x, bool whole, const Stop& stop) override;
  bool adopt_flows(std::span<const double> x, bool whole);

  void enter(std::span<const int> decisions) override;
  bool allows(int column) const override;
  Proof price(const mip::LinearProgram& lp, bool with_costs, const Stop& stop,
              std::vector<mip::NewColumn>& columns) override;
  std::optional<std::array<int, 2>> split(std::span<const double> x) override;
  Remainder split_blindly(std::span<const double> x) override;
  int tail(int arc) const {
    return arc % 2 == 0 ? instance_.edges[arc / 2].from : instance_.edges[arc / 2].to;
  }
  std::array<int, 2> decide(const std::array<Ban, 2>& halves);

  const Instance& instance_;
  MeshRecord& record_;
  Random random_;
  bool with_heuristics_;
  Router router_;
  std::vector<PathColumn> paths_;
  std::vector<std::vector<int>> paths_of_;  // By traffic.
  std::vector<Ban> bans_;
  std::vector<std::vector<int>> banned_arcs_;  // By traffic, in the current node.
  long points_seen_ = 0;
  mip::BranchAndCut driver_;
};

}  // namespace tiernet::mesh
