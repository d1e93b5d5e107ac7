#include "tree/limits/bounder.hpp"

#include <algorithm>

#include "steiner/solve.hpp"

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
  steiner::Settings settings;
  settings.exact = false;
  settings.seed = random_.next();
  settings.work = (kFirstWorkPerArc << (2 * round)) * relaxed.instance.graph.arc_count();
  settings.on_improvement = [&](const steiner::Solution&, Cost bound) {
    task.bound = std::max(task.bound, bound < kInfiniteCost ? bound + relaxed.constant : kInfiniteCost);
    best_.offer_bound(pair.trench.bound + pair.layered.bound);
  };
  const steiner::Outcome outcome = steiner::solve(relaxed.instance, settings, stop);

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
