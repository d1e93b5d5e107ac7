#include "ring/search.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel.hpp"

namespace tiernet::ring {
namespace {

constexpr long kWorkPerTurn = 20'000'000;
constexpr int kOpeningRuns = 4;
constexpr int kMostThreads = 8;  // Each holds an LP.

}  // namespace

Search::Search(const Instance& instance, Sink& sink, std::uint64_t seed, Methods methods)
    : instance_(instance),
      sink_(sink),
      random_(seed),
      threads_(std::clamp(methods.threads, 1, kMostThreads)) {
  const double bound = node_bound(instance);
  if (bound == kNotAllowed) return;
  parts_.push_back({bound,
                    {instance.min_nodes, instance.max_nodes, std::vector<char>(instance.edge_count(), 1)},
                    nullptr});
  // A limit on revenue needs the pairs themselves.
  parts_.back().scope.convex =
      methods.convexification && instance.has_many_pairs() && !std::isfinite(instance.min_revenue);
  if (!methods.heuristics) return;
  const double count = instance.node_count();
  const double mean_degree = 2 * instance.edge_count() / count;
  if (count <= Distances::kMostNodes && mean_degree >= 4) distances_.emplace(instance);
  while (distances_ && tours_.size() < threads_)
    tours_.emplace_back(instance, *distances_, sink, random_.next());
  if (tours_.empty() || mean_degree < std::min(20.0, count / 2))
    detours_.emplace(instance, sink, random_.next());
}

double Search::bound() const {
  double least = kNotAllowed;
  for (const Part& part : parts_) least = std::min(least, part.bound);
  return least;
}

void Search::step(const Stop& stop) {
  if (exact_credit_ <= 0 && (!tours_.empty() || detours_)) {
    const double before = sink_.cutoff();
    heuristic_runs_ += static_cast<int>(threads_);
    in_parallel(static_cast<int>(threads_), [&](int worker) { run_heuristics(worker, stop); });
    // Runs that find nothing get a shrinking share.
    if (heuristic_runs_ >= kOpeningRuns) {
      const int rest = sink_.cutoff() < before ? 1 : 10 * std::min(heuristic_runs_, 20);
      exact_credit_ = heuristic_steps() * std::min(instance_.node_count(), 200) * 30 * rest;
    }
  } else {
    find_work_for(threads_, stop);
    turn_is_over_ = false;
    std::vector<long> work(std::min(threads_, parts_.size()));
    const std::uint64_t seed = random_.next();
    in_parallel(static_cast<int>(work.size()),
                [&](int worker) { work[worker] = run_part(parts_[worker], worker, seed + worker, stop); });
    for (std::size_t index = 0; index < work.size(); ++index) {
      exact_credit_ -= work[index] / std::ssize(work);
      if (!parts_[index].exact) continue;
      const double bound = parts_[index].bound;
      for (Scope& scope : parts_[index].exact->narrower_scopes()) {
        parts_[index].bound = kNotAllowed;
        parts_.push_back({bound, std::move(scope), nullptr});
      }
    }
  }
  std::erase_if(parts_,
                [&](const Part& part) { return part.bound > sink_.cutoff() || part.bound == kNotAllowed; });
}

long Search::heuristic_steps() const {
  const long count = instance_.node_count();
  return count * std::min(count / 4 + 1, 6L + std::min(heuristic_runs_, 60));
}

void Search::run_heuristics(std::size_t worker, const Stop& stop) {
  if (!tours_.empty()) tours_[worker].run(heuristic_steps(), stop);
  if (detours_ && worker == 0) detours_->run({}, 5 * heuristic_steps(), stop);
}

// Puts the parts of least bound first, and divides one if they are too few.
void Search::find_work_for(std::size_t workers, const Stop& stop) {
  for (std::size_t index = 0; index < parts_.size() && parts_.size() < workers; ++index) {
    if (auto sibling = parts_[index].exact ? parts_[index].exact->share(stop) : nullptr) {
      parts_.push_back({parts_[index].bound, {}, std::move(sibling)});
    }
  }
  std::ranges::stable_sort(parts_, {}, &Part::bound);
}

long Search::run_part(Part& part, std::size_t worker, std::uint64_t seed, const Stop& stop) {
  if (!part.exact) part.exact = ExactPart::build(instance_, part.scope, sink_, seed, stop);
  if (!part.exact) return 0;
  // A turn ends for all threads when it does for one, so that none stands idle for long.
  const long turn = kWorkPerTurn * (std::min(threads_, parts_.size()) > 1 ? 5 : 1);
  const long work = part.exact->run(turn, turn_is_over_, tours_.empty() ? nullptr : &tours_[worker], stop);
  turn_is_over_ = true;
  part.bound = std::max(part.bound, part.exact->bound());
  return work;
}

}  // namespace tiernet::ring
