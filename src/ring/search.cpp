#include "ring/search.hpp"

#include <algorithm>
#include <cmath>

namespace tiernet::ring {
namespace {

constexpr long kWorkPerTurn = 20'000'000;
constexpr int kOpeningRuns = 4;

}  // namespace

Search::Search(const Instance& instance, Sink& sink, std::uint64_t seed, Methods methods)
    : instance_(instance), sink_(sink), random_(seed) {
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
  if (count <= Distances::kMostNodes && mean_degree >= 4) tours_.emplace(instance, sink, random_.next());
  if (!tours_ || mean_degree < std::min(20.0, count / 2)) detours_.emplace(instance, sink, random_.next());
}

double Search::bound() const {
  double least = kNotAllowed;
  for (const Part& part : parts_) least = std::min(least, part.bound);
  return least;
}

void Search::step(const Stop& stop) {
  if (exact_credit_ <= 0 && (tours_ || detours_)) {
    run_heuristics(stop);
  } else {
    run_least_part(stop);
  }
  std::erase_if(parts_,
                [&](const Part& part) { return part.bound > sink_.cutoff() || part.bound == kNotAllowed; });
}

void Search::run_heuristics(const Stop& stop) {
  ++heuristic_runs_;
  const long count = instance_.node_count();
  const long steps = std::min(count, 300L) * std::min(count / 4 + 1, 6L + std::min(heuristic_runs_, 60));
  if (tours_) tours_->run(steps, stop);
  if (detours_) detours_->run({}, 5 * steps, stop);
  // Later runs seldom find anything, so they get a shrinking share.
  if (heuristic_runs_ >= kOpeningRuns) exact_credit_ = steps * count * 300 * std::min(heuristic_runs_, 20);
}

void Search::run_least_part(const Stop& stop) {
  if (parts_.empty()) return;
  Part& part = *std::ranges::min_element(parts_, {}, &Part::bound);
  if (!part.exact) {
    part.exact = std::make_unique<ExactPart>(instance_, std::move(part.scope), sink_,
                                             tours_ ? &*tours_ : nullptr, random_.next());
  }
  exact_credit_ -= part.exact->run(kWorkPerTurn, stop);
  const double bound = part.bound = std::max(part.bound, part.exact->bound());
  std::vector<Scope> narrower = part.exact->narrower_scopes();
  if (narrower.empty()) return;
  part.bound = kNotAllowed;
  for (Scope& scope : narrower) parts_.push_back({bound, std::move(scope), nullptr});
}

}  // namespace tiernet::ring
