// Clusters as generated columns: z(i, h) is the sum of the columns with hub h that hold node i. Every row is
// linear in z, so its dual only changes what a node gains at a hub, and pricing keeps its form under all
// cuts.
#pragma once

#include <set>

#include "hubs/lp/cluster_search.hpp"
#include "hubs/lp/master.hpp"

namespace tiernet::hubs {

class ColumnClustering : public Clustering, private mip::Pricer {
 public:
  /// The master has all its other columns. `most_clusters` holds in all its solutions.
  ColumnClustering(const Instance& instance, ClusterSearch& search, int most_clusters, Master& master);

  mip::Constraint express(MasterRow row) override;
  void read(MasterPoint& point) const override;
  void separate(const MasterPoint& /*point*/, Pace& /*pace*/,
                std::vector<MasterRow>& /*cuts*/) const override {}
  void append_links(const MasterPoint& point, Pace& pace, HubsDesign& design) const override;
  std::vector<Cluster> round(const MasterPoint& point) const override;
  mip::Pricer* pricer() override { return this; }

 private:
  struct Generated {
    int hub;
    std::vector<int> nodes;
    double cost;
  };
  struct Entry {
    int row;
    int node;
    double weight;
  };

  void enter(std::span<const int> decisions) override;
  bool allows(int column) const override;
  Proof price(const mip::LinearProgram& lp, bool with_costs, const Stop& stop,
              std::vector<mip::NewColumn>& columns) override;
  std::optional<std::array<int, 2>> split(std::span<const double> x) override;

  int most_fractional_pair(std::span<const double> x) const;
  double read_duals(const mip::LinearProgram& lp);
  std::vector<int> hubs_in_order(const mip::LinearProgram& lp) const;
  void generate_neighbourhoods(std::vector<mip::NewColumn>& columns);
  void generate(int hub, std::vector<int> nodes, std::vector<mip::NewColumn>& columns);

  const Instance& instance_;
  ClusterSearch& search_;
  int most_clusters_;
  int first_column_;
  std::vector<Generated> generated_;
  std::set<std::pair<int, std::vector<int>>> known_;
  std::vector<std::vector<MemberTerm>> terms_;  // By a row's tag.
  std::vector<PairRule> rules_;
  Table gain_;                               // `[hub][node]`.
  std::vector<std::vector<Entry>> entries_;  // Of the LP's present rows, by hub.
};

}  // namespace tiernet::hubs
