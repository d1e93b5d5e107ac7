#include "tree/arborescence/search.hpp"

#include <algorithm>

#include "tree/arborescence/directed_tests.hpp"

namespace tiernet::arborescence {
namespace {

constexpr auto kMoreWork = [](const auto& first, const auto& second) {
  return first->work() > second->work();
};

}  // namespace

Search::Search(const Instance& whole, Reduction reduction, Precision precision, bool recombines,
               Random random)
    : whole_(whole),
      reduction_(std::move(reduction)),
      recombines_(recombines),
      random_(random),
      incumbent_{precision, {}} {}

void Search::start_from(const Solution& solution) {
  incumbent_.offer(solution);
}

void Search::run(const Stop& stop, long work) {
  reduce_directed(reduction_, stop);
  if (stop.requested()) return raise_bound(reduction_.offset);
  std::vector<char> suggested(whole_.graph.arc_count(), 0);
  for (const int arc : best().arcs) suggested[arc] = 1;
  Split first{std::move(reduction_.fixed), reduction_.offset, {}};
  for (Reduction& piece : independent_parts(reduction_)) {
    first.parts.push_back(
        std::make_unique<Part>(std::move(piece), incumbent_.precision, recombines_, Random(random_.next())));
    if (best().exists()) first.parts.back()->suggest(suggested);
  }
  reduction_ = {};
  admit(std::move(first));
  while (!queue_.empty() && bound_ <= incumbent_.exact_cutoff() && work_ < work && !stop.requested()) {
    take_turn(stop);
  }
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
    // What the other parts hold no longer matters: the best solution is optimal, or there is none.
    ++parts_without_solution_;
    return raise_bound(best().cost);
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
  if (best().exists()) part->lower_ceiling(best().cost - incumbent_.precision.step - bound_sum_);
  const long before = part->work();
  std::unique_ptr<Split> split = part->advance(stop);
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
  assert(best().cost <= cost_sum_ && best().cost >= bound_);
  if (on_improvement) on_improvement();
}

void Search::raise_bound(Cost bound) {
  bound = std::min(bound, best().cost);
  if (bound <= bound_) return;
  bound_ = bound;
  if (on_improvement) on_improvement();
}

}  // namespace tiernet::arborescence
