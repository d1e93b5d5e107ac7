#include "tree/design/branch_pool.hpp"

#include <algorithm>

#include "core/random.hpp"
#include "mip/branch_and_cut.hpp"

namespace tiernet::tree {
namespace {

constexpr int kMostPoolStates = 1000;
constexpr double kLeastBranches = 3;
constexpr std::size_t kMostPooled = 60'000;
constexpr std::size_t kMostHarvested = 4 * kMostPooled;
constexpr double kCostNoise = 1e-7;
constexpr std::size_t kMostCombined = 4000;  // Those of least reduced cost.

}  // namespace

class BranchPool::Partition final : public mip::Model {
 public:
  Partition(std::span<const Entry> entries, double cost)
      : entries_(entries), cutoff_(cost * (1 - kCostNoise)) {}

  double cutoff() const override { return cutoff_; }
  void separate(std::span<const double> /*x*/, const Stop& /*stop*/,
                std::vector<mip::Constraint>& /*cuts*/) override {}
  void find_solutions(std::span<const double> x, bool whole, const Stop& /*stop*/) override {
    double cost = 0;
    std::vector<int> arcs;
    for (std::size_t index = 0; whole && index < entries_.size(); ++index) {
      if (x[index] < 0.5) continue;
      cost += entries_[index].cost;
      arcs.insert(arcs.end(), entries_[index].arcs.begin(), entries_[index].arcs.end());
    }
    if (!whole || cost > cutoff_) return;
    cutoff_ = cost * (1 - kCostNoise);
    best = std::move(arcs);
  }

  std::vector<mip::Column> columns(bool resting) const {
    std::vector<mip::Column> result;
    for (const Entry& entry : entries_) result.push_back({entry.cost, 0, 1, 1, resting});
    return result;
  }

  // Each terminal is in one branch, and any other state in one at most.
  std::vector<mip::Constraint> rows(const LimitedInstance& limited) const {
    std::vector<mip::Constraint> result(limited.state_count(), {{}, {}, -mip::kInfinity, 1});
    for (std::size_t index = 0; index < entries_.size(); ++index) {
      for (const int arc : entries_[index].arcs)
        result[limited.arc(arc).head].add(static_cast<int>(index), 1);
    }
    for (const int terminal : limited.terminals()) {
      result[terminal].lower = 1;
      // A customer's own node says nothing new.
      const int node = limited.graph().tail(limited.graph().in(terminal).first);
      if (result[node].columns == result[terminal].columns) result[node] = {};
    }
    std::erase_if(result, [](const mip::Constraint& row) { return row.columns.empty() && row.lower < 1; });
    return result;
  }

  std::vector<int> best;

 private:
  std::span<const Entry> entries_;
  double cutoff_;
};

bool BranchPool::suits(const LimitedInstance& limited) {
  return !has_goals(limited.problem()) && limited.problem().level_count() == 1 &&
         !limited.problem().spec().trunk_path && limited.state_count() <= kMostPoolStates &&
         limited.total_load() >= kLeastBranches * limited.links_of(0).largest_capacity();
}

BranchPool::BranchPool(const LimitedInstance& limited) : limited_(limited), keys_(limited.state_count()) {
  Random random(0);
  for (std::uint64_t& key : keys_) key = random.next();
}

long BranchPool::harvest(const Draft& draft) {
  long looked_at = 0;
  for (int top = draft.first_child(kRoot); top != kNoState; top = draft.next_sibling(top)) {
    Charge score;
    if (const LimitedArc& arc = limited_.arc(draft.arc_into(top)); arc.leaves_out()) score.cost = arc.cost;
    std::uint64_t key = 0;
    draft.list_branch(top, states_);
    for (const int state : states_) {
      score.add(draft.branch(state).own, 1);
      key += keys_[state];
    }
    looked_at += std::ssize(states_);
    if (score.faults > 0 || entries_.size() >= kMostHarvested) continue;
    const auto [place, is_new] = places_.try_emplace(key, static_cast<int>(entries_.size()));
    if (!is_new && entries_[place->second].cost <= score.cost) continue;
    Entry& entry = is_new ? entries_.emplace_back() : entries_[place->second];
    entry.cost = score.cost;
    entry.arcs.clear();
    for (const int state : states_) entry.arcs.push_back(draft.arc_into(state));
  }
  return looked_at;
}

std::vector<int> BranchPool::combine(double cost, long work, long& work_done, const Stop& stop) {
  const Partition all(entries_, cost);
  mip::LinearProgram lp(all.columns(true), all.rows(limited_));
  const bool is_solved = lp.solve(stop) == mip::LinearProgram::Result::solved;
  work_done += lp.work();
  if (!is_solved) return {};

  // The pool keeps only the branches that could be part of a better design, the most promising first.
  std::vector<std::pair<double, int>> ranked;
  for (int index = 0; index < static_cast<int>(entries_.size()); ++index) {
    if (lp.bound() + lp.reduced_cost(index) <= cost * (1 + kCostNoise))
      ranked.emplace_back(lp.reduced_cost(index), index);
  }
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), kMostPooled));
  std::vector<Entry> kept;
  places_.clear();
  for (const auto& [reduced_cost, index] : ranked) {
    std::uint64_t key = 0;
    for (const int arc : entries_[index].arcs) key += keys_[limited_.arc(arc).head];
    places_.emplace(key, static_cast<int>(kept.size()));
    kept.push_back(std::move(entries_[index]));
  }
  entries_ = std::move(kept);

  const std::span<const Entry> promising(entries_.data(), std::min(entries_.size(), kMostCombined));
  Partition partition(promising, cost);
  mip::BranchAndCut driver(partition.columns(true), partition.rows(limited_), {}, partition,
                           {.most_probes = 0});
  driver.run(work, stop);
  work_done += driver.work();
  return std::move(partition.best);
}

}  // namespace tiernet::tree
