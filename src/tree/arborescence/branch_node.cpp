#include "tree/arborescence/branch_node.hpp"

#include <algorithm>

#include "tree/arborescence/proximal.hpp"

namespace tiernet::arborescence {
namespace {

constexpr std::size_t kProbedNodes = 8;
constexpr int kStepsPerProbe = 10;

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
    if (entered > 0.03 && entered < 0.97) candidates.emplace_back(-(1 - entered) * weight, node);
  }
  if (candidates.empty()) return -1;
  std::sort(candidates.begin(), candidates.end());
  candidates.resize(std::min<std::size_t>(candidates.size(), kProbedNodes));
  if (!probes || candidates.size() == 1) return candidates.front().second;

  const Proximal start(instance, relaxation, typical_cost, around.random);
  const auto estimate = [&](const auto& change) {
    Proximal trial = start;
    change(trial);
    trial.run(kStepsPerProbe, around.stop);
    around.work += trial.work() - start.work();
    return trial.estimate();
  };
  const double unchanged = estimate([](Proximal&) {});
  const auto rise = [&](const auto& change) {
    return std::max(estimate(change) - unchanged, typical_cost * 1e-3);
  };
  int best = candidates.front().second;
  double best_score = 0;
  for (const auto& candidate : candidates) {
    if (around.stop.requested()) break;
    const IndexRange arcs = graph.in(candidate.second);
    const double score = rise([&](Proximal& trial) { trial.forbid(arcs); }) *
                         rise([&](Proximal& trial) { trial.require_one(arcs); });
    if (score > best_score) {
      best_score = score;
      best = candidate.second;
    }
  }
  return best;
}

}  // namespace tiernet::arborescence
