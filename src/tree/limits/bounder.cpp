#include "tree/limits/bounder.hpp"

#include <algorithm>
#include <cstdio>

#include "tree/arborescence/solve.hpp"
#include "tree/arborescence/tune.hpp"

namespace tiernet::tree {
namespace {

constexpr int kTurnsPerRound = 5;
constexpr int kRelaxationRounds = 5;
constexpr long kFirstWorkPerArc = 1000;
constexpr long kFirstExactWork = 2'000'000;
constexpr int kExactDoublings = 7;

}  // namespace

Bounder::Bounder(const LimitedInstance& limited, BestNetwork& best, Designer& designer, Random random)
    : limited_(limited), best_(best), designer_(designer), random_(random) {
  pairs_[1].trench.done = !limited.has_trenches();
}

bool Bounder::is_exhausted() const {
  return turn_ >= kTurnsPerRound && !model_ &&
         std::ranges::all_of(pairs_, [](const Pair& pair) { return pair.trench.done && pair.layered.done; });
}

void Bounder::advance(const Stop& stop) {
  const int slot = turn_ % kTurnsPerRound;
  const int round = turn_ / kTurnsPerRound;
  if (slot < kTurnsPerRound - 1) {
    solve(pairs_[slot / 2], slot % 2 == 0, stop);
  } else {
    if (round == 0) model_ = FlowModel::build(limited_, best_, Random(random_.next()));
    if (model_) model_->run(kFirstExactWork << std::min(round, kExactDoublings), stop);
  }
  ++turn_;
}

void Bounder::solve(Pair& pair, bool trench, const Stop& stop) {
  Task& task = trench ? pair.trench : pair.layered;
  if (task.done) return;
  if (!trench && !prices_) prices_ = price_facilities(limited_, stop);
  if (stop.requested()) return;
  const RelaxedInstance relaxed = trench ? trench_relaxation(limited_, pair.moves_link_cost)
                                         : layered_relaxation(limited_, pair.moves_link_cost, *prices_);
  const int round = turn_ / kTurnsPerRound;
  arborescence::Settings settings;
  settings.exact = false;
  settings.seed = random_.next();
  settings.work = (kFirstWorkPerArc << (2 * round)) * relaxed.instance.graph.arc_count();
  settings.on_improvement = [&](const arborescence::Solution&, Cost bound) {
    task.bound = std::max(task.bound, bound < kInfiniteCost ? bound + relaxed.constant : kInfiniteCost);
    best_.offer_bound(pair.trench.bound + pair.layered.bound);
  };
  const arborescence::Outcome outcome = arborescence::solve(relaxed.instance, settings, stop);
  if (TUNE(VB, 0))
    fprintf(
        stderr, "%.2f round %d moves %d trench %d arcs %d lb %.0f ub %.0f const %.0f sum %.0f best %.0f\n",
        stop.elapsed(), round, pair.moves_link_cost, trench, relaxed.instance.graph.arc_count(),
        limited_.scale().cost(outcome.bound), limited_.scale().cost(outcome.best.cost),
        limited_.scale().cost(relaxed.constant),
        limited_.scale().cost(pair.trench.bound + pair.layered.bound), limited_.scale().cost(best_.cost()));
  // What more work could add is set against the whole design, not against this share of it.
  const Cost whole = best_.cost() < kInfiniteCost ? best_.cost() : outcome.best.cost;
  task.done = round + 1 >= kRelaxationRounds || outcome.best.cost - outcome.bound <= whole / 20'000;

  std::vector<int> origins;
  for (const int arc : outcome.best.arcs) {
    for (const int origin : relaxed.origins[arc]) origins.push_back(origin);
  }
  std::erase_if(origins, [](int origin) { return origin < 0; });
  // With the link costs moved away, the layered relaxation's routes mean little; without them, the trenches'.
  if (trench && pair.moves_link_cost)
    designer_.suggest_trenches(std::move(origins));
  else if (!trench && !pair.moves_link_cost)
    designer_.suggest_arcs(std::move(origins));
}

}  // namespace tiernet::tree
