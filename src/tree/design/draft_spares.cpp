// The spare arcs of a draft, and what its rings cover.
#include <cassert>

#include "core/random.hpp"
#include "tree/design/draft.hpp"

namespace tiernet::tree {

bool Draft::may_be_spare(int arc) const {
  const LimitedArc& link = limited_.arc(arc);
  return link.is_top_link() && link.head != kRoot && !is_pinned(link.head) &&
         (link.tail == kRoot || (link.reverse != kNoArc && !is_pinned(link.tail)));
}

double Draft::spare_cost(int arc) const {
  const LimitedArc& link = limited_.arc(arc);
  const bool digs = link.trench >= 0 && trench_uses_[link.trench] == 0;
  return link.cost + link.length * limited_.catalogue(link).cheapest(0, ring_load_).cost +
         (digs ? limited_.trench_cost(link) : 0);
}

// Both ends count the trench.
void Draft::repin(int state, int spare) {
  if (const int old = std::exchange(branches_[state].spare, spare); old != kNoArc) count_trench(old, -1);
  if (spare != kNoArc) count_trench(spare, 1);
}

void Draft::pin(int state, int spare) {
  if (state == kRoot) return;
  save(state);
  repin(state, spare);
  is_stale_[state] = 1;
  rehung_.push_back(state);
}

bool Draft::add_spare(int arc) {
  if (!may_be_spare(arc)) return false;
  pin(limited_.arc(arc).head, arc);
  pin(limited_.arc(arc).tail, limited_.arc(arc).reverse);
  return true;
}

void Draft::lift_spare(int arc) {
  assert(is_spare(arc));
  pin(limited_.arc(arc).head, kNoArc);
  pin(limited_.arc(arc).tail, kNoArc);
}

void Draft::remove_spare(int state) {
  const int spare = branches_[state].spare;
  if (spare == kNoArc) return;
  lift_spare(spare);
  prune(state);
  prune(limited_.arc(spare).tail);
}

void Draft::charge_protection(Branch& branch) const {
  if (branch.spare != kNoArc) {
    const LimitedArc& spare = limited_.arc(branch.spare);
    branch.cover ^= static_cast<std::uint32_t>(Random(limited_.edge_of(branch.spare)).next());
    branch.own.cost += (spare.tail == kRoot ? 1 : 0.5) *
                       (spare.cost + spare.length * limited_.catalogue(spare).cheapest(0, ring_load_).cost);
  }
  const LimitedArc& arc = limited_.arc(branch.arc);
  if (!arc.is_link()) return;
  const double excess = branch.demand.sum - most_cut_load_;
  if (excess > 0 && (branch.cover == 0 || branch.is_blocked) &&
      !limited_.problem().is_reliable(limited_.edge_of(branch.arc))) {
    // It grows with the load, so that moving some of that away counts as a step in the right direction.
    branch.own.exposure = (limited_.least_cost(arc) + least_exposure_) * (1 + excess / branch.demand.sum);
  }
  branch.is_blocked = branch.cover != 0 && (branch.is_blocked || arc.reverse == kNoArc);
}

void Draft::set_ring_load(double load) {
  const Catalogue& links = limited_.links_of(0);
  if (links.first_holding(std::exchange(ring_load_, load)) != links.first_holding(load)) recompute_all();
}

}  // namespace tiernet::tree
