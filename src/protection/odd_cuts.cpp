#include "protection/odd_cuts.hpp"

#include <cmath>
#include <tuple>

namespace tiernet::protection {

std::vector<OddCut> find_odd_cuts(const Instance& instance, std::span<const double> protection, Random& random,
                                  const Stop& stop) {
  constexpr int kLargestSide = 40;
  const UndirectedGraph& graph = instance.graph;
  struct Tie {
    int from;
    int to;
    double protection;
    double traffic;
  };
  std::vector<Tie> ties;
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    if (instance.usable(edge)) ties.push_back({graph.ends(edge).from, graph.ends(edge).to, protection[edge], instance.working[edge]});
  }
  for (const Commodity& commodity : instance.commodities) {
    for (const auto& delivery : commodity.deliveries) ties.push_back({commodity.source, delivery.sink, 0, delivery.volume});
  }
  const Lists ties_at = by_ends(ties, graph.node_count());
  std::vector<double> alone(graph.node_count(), 0);  // What the cut around one node has to spare.
  for (const Tie& tie : ties) {
    for (const int node : {tie.from, tie.to}) alone[node] += tie.protection - tie.traffic;
  }

  std::vector<OddCut> cuts;
  for (int seed = 0; seed < graph.node_count() && !stop.requested(); ++seed) {
    std::vector<char> inside(graph.node_count(), 0);
    std::vector<double> change = alone;
    std::vector<int> side;
    double to_spare = 0;
    double traffic = 0;
    for (int node = seed; node >= 0 && std::ssize(side) < std::min(kLargestSide, graph.node_count() / 2);) {
      to_spare += change[node];
      inside[side.emplace_back(node)] = 1;
      for (const int index : ties_at[node]) {
        const Tie& tie = ties[index];
        const int other = tie.from + tie.to - node;
        traffic += inside[other] != 0 ? -tie.traffic : tie.traffic;
        change[other] -= 2 * (tie.protection - tie.traffic);
      }
      OddCut cut{{}, traffic};
      node = -1;
      double least = kNoLimit;
      for (const int member : side) {
        for (const int edge : graph.incident(member)) {
          const int other = graph.other(edge, member);
          if (inside[other] != 0 || !instance.usable(edge)) continue;
          cut.edges.push_back(edge);
          if (const double score = change[other] + random.uniform(); score < least) std::tie(least, node) = std::pair(score, other);
        }
      }
      if (to_spare < 0.98 && std::fmod(traffic, 2) == 1) cuts.push_back(std::move(cut));
    }
  }
  return cuts;
}

}  // namespace tiernet::protection
