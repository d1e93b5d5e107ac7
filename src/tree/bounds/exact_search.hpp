#pragma once

#include <memory>

#include "core/random.hpp"
#include "mip/branch_and_cut.hpp"
#include "tree/bounds/exact_model.hpp"
#include "tree/limits/best_design.hpp"
#include "tree/limits/worker.hpp"
#include "tree/protection/ring_model.hpp"

namespace tiernet::tree {

/// Branch and cut on the exact model. Given time, it settles the record alone.
class ExactSearch final : public Worker, mip::Model {
 public:
  /// Null if the model would be too large to be of use.
  static std::unique_ptr<ExactSearch> build(const LimitedInstance& limited, const LoadRanges& ranges,
                                            const Skeleton& skeleton, BestDesign& best, Random random);

  long advance(long work, const Stop& stop) override;
  double promise() const override;
  bool is_tired() const override;

 private:
  ExactSearch(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
              BestDesign& best, ExactModel model, Random random);

  double cutoff() const override { return best_.record().cutoff(); }
  void separate(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts) override;
  void find_solutions(std::span<const double> x, bool whole, const Stop& stop) override;
  void separate_skeleton(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts);

  /// Empty if the point is far from any design.
  std::optional<Layout> layout_near(std::span<const double> x) const;

  const LimitedInstance& limited_;
  const LoadRanges& ranges_;
  const Skeleton& skeleton_;
  BestDesign& best_;
  ExactModel model_;
  std::optional<RingModel> rings_;
  Random random_;
  std::unique_ptr<mip::BranchAndCut> driver_;
  long separation_work_ = 0;
};

}  // namespace tiernet::tree
