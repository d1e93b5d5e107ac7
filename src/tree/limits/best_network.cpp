#include "tree/limits/best_network.hpp"

namespace tiernet::tree {

void BestNetwork::offer(std::vector<int> arcs) {
  const Cost cost = limited_.cost_of(arcs);
  const std::lock_guard lock(mutex_);
  if (cost >= cost_ || !record_.offer(limited_.layering().design(arcs))) return;
  arcs_ = std::move(arcs);
  cost_ = cost;
}

void BestNetwork::offer_bound(Cost bound) {
  const std::lock_guard lock(mutex_);
  bound = limited_.precision().round_up(bound);
  if (bound <= bound_) return;
  bound_ = bound;
  record_.offer_bound(limited_.scale().cost(bound));
}

std::vector<int> BestNetwork::arcs() const {
  const std::lock_guard lock(mutex_);
  return arcs_;
}

}  // namespace tiernet::tree
