#pragma once

#include <memory>

#include "tree/bounds/lagrangian.hpp"
#include "tree/limits/best_design.hpp"
#include "tree/limits/worker.hpp"

namespace tiernet::tree {

/// Raises the record's bound by the Lagrangian, on as many threads as it is given.
class PriceWorker final : public Worker {
 public:
  PriceWorker(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
              std::span<const int> guide, BestDesign& best, Random random);

  long advance(long work, const Stop& stop) override;
  double promise() const override;
  bool is_tired() const override { return lagrangian_ && lagrangian_->has_slowed(); }

  Tangent tangent() const { return lagrangian_ ? lagrangian_->tangent() : Tangent(); }

 private:
  const LimitedInstance& limited_;
  const LoadRanges& ranges_;
  const Skeleton& skeleton_;
  std::span<const int> guide_;
  BestDesign& best_;

  Random random_;
  std::unique_ptr<Lagrangian> lagrangian_;
};

}  // namespace tiernet::tree
