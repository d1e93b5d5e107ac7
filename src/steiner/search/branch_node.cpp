#include "steiner/search/branch_node.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "steiner/dual/proximal.hpp"

namespace tiernet::steiner {
namespace {

constexpr std::size_t kProbedNodes = 8;
constexpr int kStepsPerProbe = 10;
// A node that is entered by a share between these is in doubt.
constexpr double kLeastEntered = 0.03;
constexpr double kMostEntered = 0.97;
constexpr double kLeastProbedRise = 1e-3;  // Of a typical arc's cost.

}  // namespace

int choose_branch_node(const Instance& instance, const Relaxation& relaxation, bool probes,
                       const Surroundings& around) {
  const double typical_cost = around.typical_cost;
  const Digraph& graph = instance.graph;
  const std::vector<double>& x = relaxation.x;
  // A node matters if it is half used, and if much cost flows through it.
  std::vector<std::pair<double, int>> candidates;
  for (const int node : graph.nodes()) {
    if (instance.is_terminal(node)) continue;
    double entered = 0;
    double weight = 0;
    for (const int arc : graph.in(node)) {
      entered += x[arc];
      weight += x[arc] * static_cast<double>(instance.cost[arc]);
    }
    for (const int arc : graph.out(node))
      weight += x[arc] * (static_cast<double>(instance.cost[arc]) + typical_cost);
    if (entered > kLeastEntered && entered < kMostEntered)
      candidates.emplace_back(-(1 - entered) * weight, node);
  }
  if (candidates.empty()) return -1;
  std::sort(candidates.begin(), candidates.end());
  candidates.resize(std::min<std::size_t>(candidates.size(), kProbedNodes));
  if (!probes || candidates.size() == 1) return candidates.front().second;

  const Proximal start(instance, relaxation, typical_cost, around.random);
  // Two trials for each candidate, and last the point as it is.
  std::vector<double> estimates(2 * candidates.size() + 1);
  std::atomic<long> work = 0;
  in_parallel(static_cast<int>(estimates.size()), [&](std::size_t index) {
    if (around.stop.requested()) return;
    Proximal trial = start;
    if (index / 2 < candidates.size()) {
      const IndexRange arcs = graph.in(candidates[index / 2].second);
      index % 2 == 0 ? trial.forbid(arcs) : trial.require_one(arcs);
    }
    trial.run(kStepsPerProbe, around.stop);
    work += trial.work() - start.work();
    estimates[index] = trial.estimate();
  });
  around.work += work;
  const auto rise = [&](std::size_t index) {
    return std::max(estimates[index] - estimates.back(), typical_cost * kLeastProbedRise);
  };
  int best = candidates.front().second;
  double best_score = 0;
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    const double score = rise(2 * index) * rise(2 * index + 1);
    if (score > best_score) {
      best_score = score;
      best = candidates[index].second;
    }
  }
  return best;
}

}  // namespace tiernet::steiner
