#include "tree/arborescence/search.hpp"

#include <algorithm>

namespace tiernet::arborescence {
namespace {

constexpr auto kMoreWork = [](const auto& first, const auto& second) {
  return first->work() > second->work();
};

}  // namespace

Search::Search(const Instance& whole, Incumbent incumbent, Split split)
    : whole_(whole), incumbent_(std::move(incumbent)) {
  admit(std::move(split));
  assemble();
}

void Search::run(const Stop& stop, long work) {
  const long before = work_;
  while (!is_finished() && work_ - before < work && !stop.requested()) take_turn(stop);
  assemble();
}

void Search::count(const Part& part, int sign) {
  bound_sum_ += sign * part.bound();
  if (part.best_cost() < kInfiniteCost) {
    cost_sum_ += sign * part.best_cost();
  } else {
    parts_without_solution_ += sign;
  }
}

void Search::enqueue(std::unique_ptr<Part> part) {
  if (part->is_hopeless()) {
    // What the other parts hold no longer matters: no wanted solution is left.
    ++parts_without_solution_;
    return raise_bound(kInfiniteCost);
  }
  count(*part, 1);
  if (part->is_solved()) return part->append_best(settled_);
  queue_.push_back(std::move(part));
  std::push_heap(queue_.begin(), queue_.end(), kMoreWork);
}

void Search::admit(Split split) {
  settled_.insert(settled_.end(), split.fixed.begin(), split.fixed.end());
  bound_sum_ += split.offset;
  cost_sum_ += split.offset;
  for (auto& part : split.parts) enqueue(std::move(part));
  raise_bound(bound_sum_);
}

void Search::take_turn(const Stop& stop) {
  std::pop_heap(queue_.begin(), queue_.end(), kMoreWork);
  std::unique_ptr<Part> part = std::move(queue_.back());
  queue_.pop_back();
  count(*part, -1);
  if (const Cost cutoff = incumbent_.exact_cutoff(); cutoff < kInfiniteCost - 1)
    part->lower_ceiling(cutoff - bound_sum_);
  const long before = part->work();
  std::optional<Split> split = part->advance(stop);
  work_ += part->work() - before;
  if (split) {
    raise_bound(bound_sum_ + part->bound());
    admit(std::move(*split));
  } else {
    enqueue(std::move(part));
    raise_bound(bound_sum_);
  }
  // Assembling passes over the whole instance, which must not outweigh the turns of many small parts.
  if (work_ - assembled_at_ >= 20L * whole_.graph.arc_count()) assemble();
}

void Search::assemble() {
  if (parts_without_solution_ > 0 || cost_sum_ >= best().cost) return;
  assembled_at_ = work_;
  std::vector<int> arcs = settled_;
  for (const auto& part : queue_) part->append_best(arcs);
  incumbent_.offer(extract_solution(whole_, arcs));
  assert(best().cost <= cost_sum_);
  if (on_improvement) on_improvement();
}

void Search::raise_bound(Cost bound) {
  // The parts know nothing of the solutions that are not wanted.
  bound = std::min(bound, incumbent_.precision.round_up(incumbent_.exact_cutoff() + 1));
  if (bound <= bound_) return;
  bound_ = bound;
  if (on_improvement) on_improvement();
}

}  // namespace tiernet::arborescence
