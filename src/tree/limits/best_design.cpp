#include "tree/limits/best_design.hpp"

namespace tiernet::tree {

std::optional<double> BestDesign::offer(const TreeDesign& design) {
  const std::optional<double> cost = record_.offer(design);
  const std::lock_guard lock(mutex_);
  if (cost && *cost < cost_) {
    cost_ = *cost;
    layout_ = layout_of(limited_, design);
  }
  return cost;
}

void BestDesign::offer_bound(double bound) {
  const double dearest = widened(limited_.problem().goals().budget + limited_.total_prize());
  record_.offer_bound(bound > dearest ? kNoLimit : bound);
}

Layout BestDesign::layout() const {
  const std::lock_guard lock(mutex_);
  return layout_;
}

}  // namespace tiernet::tree
