#include "steiner/search/search.hpp"

#include <algorithm>

#include "core/parallel.hpp"

namespace tiernet::steiner {
namespace {

constexpr long kPassesUntilSoon = 4;
constexpr int kTurnsPerThread = 8;
constexpr long kWorkPerArcBetweenAssemblies = 20;

constexpr auto kMoreWork = [](const auto& first, const auto& second) {
  return first->work() > second->work();
};

}  // namespace

Search::Search(const Instance& whole, Incumbent incumbent, Split split)
    : whole_(whole), incumbent_(std::move(incumbent)) {
  admit(std::move(split));
  raise_bound(bound_sum_);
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
}

void Search::take_turn(const Stop& stop) {
  struct Turn {
    std::unique_ptr<Part> part;
    long work_before;
    std::optional<Split> split;
  };
  // Other threads take the parts whose turn would soon come anyway.
  std::vector<Turn> turns;
  const long soon = queue_.front()->work() + kPassesUntilSoon * queue_.front()->pass_work();
  const std::size_t most = thread_limit() == 1 ? 1 : kTurnsPerThread * thread_limit();
  while (turns.size() < most && !queue_.empty() && queue_.front()->work() <= 2 * soon) {
    std::pop_heap(queue_.begin(), queue_.end(), kMoreWork);
    Part& part = *queue_.back();
    if (const Cost cutoff = incumbent_.exact_cutoff(); cutoff < kInfiniteCost - 1)
      part.lower_ceiling(cutoff - (bound_sum_ - part.bound()));
    turns.push_back({std::move(queue_.back()), part.work(), std::nullopt});
    queue_.pop_back();
  }
  for (const Turn& turn : turns) count(*turn.part, -1);
  in_parallel(static_cast<int>(turns.size()), [&](int index) {
    Turn& turn = turns[turns.size() - 1 - index];
    turn.split = turn.part->advance(stop);
  });
  // A part that has split may have had a better bound than its heirs have yet.
  Cost bound = bound_sum_;
  for (Turn& turn : turns) {
    work_ += turn.part->work() - turn.work_before;
    bound = std::min(bound + turn.part->bound(), kInfiniteCost);
    if (turn.split) {
      admit(std::move(*turn.split));
    } else {
      enqueue(std::move(turn.part));
    }
  }
  raise_bound(std::max(bound, bound_sum_));
  // Assembling passes over the whole instance, which must not outweigh the turns of many small parts.
  if (work_ - assembled_at_ >= kWorkPerArcBetweenAssemblies * whole_.graph.arc_count()) assemble();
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

}  // namespace tiernet::steiner
