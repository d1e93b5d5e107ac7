#include "plan/reach.hpp"

#include <functional>
#include <queue>

namespace tiernet::geo {

std::vector<std::vector<double>> least_supply_lengths(const TreeSpec& spec) {
  std::vector<std::vector<const TreeEdge*>> leaving(spec.nodes.size());
  for (const TreeEdge& edge : spec.edges) {
    leaving[edge.from].push_back(&edge);
    if (!edge.oneway) leaving[edge.to].push_back(&edge);
  }
  std::vector<std::vector<double>> lengths(spec.levels.size(),
                                           std::vector<double>(spec.nodes.size(), kNoLimit));
  for (std::size_t level = 0; level < lengths.size(); ++level) {
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    const auto offer = [&](int node, double length) {
      if (length < lengths[level][node]) queue.emplace(lengths[level][node] = length, node);
    };
    if (level == 0) {
      for (const int root : spec.roots) offer(root, 0);
    }
    for (int node = 0; level > 0 && node < std::ssize(spec.nodes); ++node) {
      const double above = lengths[level - 1][node];
      const bool supplied = above != kNoLimit && above <= spec.reach[level - 1];
      if (supplied && spec.nodes[node].facility_cost[level - 1] != kNotAllowed) offer(node, 0);
    }
    while (!queue.empty()) {
      const auto [length, node] = queue.top();
      queue.pop();
      if (length > lengths[level][node]) continue;
      for (const TreeEdge* edge : leaving[node]) {
        if (edge->cost[level] != kNotAllowed)
          offer(edge->from == node ? edge->to : edge->from, length + edge->length);
      }
    }
  }
  return lengths;
}

}  // namespace tiernet::geo
