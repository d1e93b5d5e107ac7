#include "steiner/prizes/solve_prizes.hpp"

#include <algorithm>
#include <numeric>

#include "steiner/prizes/root_choice.hpp"
#include "steiner/prizes/rooted.hpp"
#include "steiner/solve.hpp"

namespace tiernet::steiner {
namespace {

class PrizeSearch {
 public:
  PrizeSearch(const PrizeGraph& prizes, const PrizeSettings& settings, const Stop& stop)
      : prizes_(prizes), settings_(settings), stop_(stop), random_(settings.seed) {}

  void solve_with(const std::vector<int>& roots) {
    solve_rooted({prizes_, roots, std::vector<char>(prizes_.graph.node_count(), 0)}, kInfiniteCost);
  }

  void try_all_roots() {
    RootChoice choice(prizes_);
    // The best single node, or nothing.
    PrizeTree alone{std::reduce(prizes_.prize.begin(), prizes_.prize.end())};
    if (const std::optional<int> root = choice.next_root())
      alone = {alone.cost - prizes_.prize[*root], {*root}};
    offer(alone);
    for (int tried = 1; choice.next_root() && choice.bound() < best_; ++tried) {
      const int root = choice.next_root().value_or(0);
      const RootedPrizes rooted(prizes_, {root}, choice.is_gone());
      choice.remove_around(root);
      proved_ = std::min(proved_, solve_rooted(rooted, choice.bound()));
      if (stop_.requested()) return;
      // An ascent costs about as much as a root does, so ever more roots lie between two.
      if ((tried & (tried - 1)) == 0 && choice.bound() < best_) choice.prune(best_, random_, stop_);
      settings_.on_bound(std::min({proved_, choice.bound(), best_}));
    }
    settings_.on_bound(std::min(proved_, best_));
  }

 private:
  void offer(const PrizeTree& tree) {
    if (tree.cost >= best_) return;
    best_ = tree.cost;
    settings_.on_tree(tree);
  }

  // Returns a bound on its trees. `others` is one on the trees of the roots still to come.
  Cost solve_rooted(const RootedPrizes& rooted, Cost others) {
    const auto in_full = [&](Cost bound) { return std::min(bound + rooted.offset(), kInfiniteCost); };
    const auto report = [&](const Solution& best, Cost bound) {
      if (best.exists() && in_full(best.cost) < best_) offer(rooted.tree(best));
      settings_.on_bound(std::min({in_full(bound), others, proved_, best_}));
    };
    const std::vector<double> hint =
        settings_.hint.empty() ? std::vector<double>() : rooted.hint(settings_.hint);
    Settings inner{settings_.exact, random_.next(), hint, report};
    if (best_ < kInfiniteCost) inner.ceiling = best_ - rooted.offset() - 1;
    return in_full(solve(rooted.instance(), inner, stop_).bound);
  }

  const PrizeGraph& prizes_;
  const PrizeSettings& settings_;
  const Stop& stop_;
  Random random_;
  Cost best_ = kInfiniteCost;
  Cost proved_ = kInfiniteCost;  // Of the trees of the roots that have been tried.
};

}  // namespace

void solve_prizes(const PrizeGraph& prizes, const std::vector<int>& roots, const PrizeSettings& settings,
                  const Stop& stop) {
  PrizeSearch search(prizes, settings, stop);
  roots.empty() ? search.try_all_roots() : search.solve_with(roots);
}

}  // namespace tiernet::steiner
