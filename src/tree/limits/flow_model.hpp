// The exact model under limits: the directed cut model, with a unit flow to each customer that bounds the
// length of its path on each level and carries its load through the facilities. A trench is a whole column
// above the links on it. The trenches must also hold an arborescence of their own, which tightens the bound
// where digging is dear.
#pragma once

#include <memory>

#include "core/random.hpp"
#include "mip/branch_and_cut.hpp"
#include "tree/limits/best_network.hpp"
#include "tree/limits/relaxations.hpp"

namespace tiernet::tree {

class FlowModel : public mip::Model {
 public:
  /// Null if the model would be too large to be of use.
  static std::unique_ptr<FlowModel> build(const LimitedInstance& limited, BestNetwork& best, Random random);

  /// Searches on for about `work`, and offers what it finds and proves to the best network.
  void run(long work, const Stop& stop);

  double cutoff() const override;
  void separate(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts) override;
  void find_solutions(std::span<const double> x, bool whole, const Stop& stop) override;

 private:
  FlowModel(const LimitedInstance& limited, BestNetwork& best, Random random);
  int add_column(Cost cost, int priority);
  bool add_flows();
  void add_flow(int terminal, std::span<const int> arcs, std::vector<mip::Constraint>& capacities);
  void add_trenches();

  const LimitedInstance& limited_;
  BestNetwork& best_;
  Random random_;
  std::vector<mip::Column> columns_;
  std::vector<mip::Constraint> constraints_;
  std::vector<std::pair<int, int>> flows_;  // Each flow's column and arc.
  RelaxedInstance trenches_;
  int first_trench_arc_ = -1;  // Its column, if there are trenches.
  long calls_ = 0;
  std::unique_ptr<mip::BranchAndCut> driver_;
};

}  // namespace tiernet::tree
