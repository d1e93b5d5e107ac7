#include "tree/limits/best_design.hpp"

namespace tiernet::tree {

std::optional<double> BestDesign::offer(const TreeDesign& design) {
  const std::optional<double> cost = record_.offer(design);
  const std::lock_guard lock(mutex_);
  if (cost && *cost < cost_) {
    cost_ = *cost;
    arcs_ = limited_.layering().arcs_of(design);
  }
  return cost;
}

std::vector<int> BestDesign::arcs() const {
  const std::lock_guard lock(mutex_);
  return arcs_;
}

}  // namespace tiernet::tree
