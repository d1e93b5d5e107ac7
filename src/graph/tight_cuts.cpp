#include "graph/tight_cuts.hpp"

#include <tuple>

namespace tiernet {

void for_each_tight_cut(const UndirectedGraph& graph, const std::vector<Commodity>& commodities,
                        std::span<const double> capacity, double noise, Random& random, const Stop& stop,
                        const std::function<void(std::span<const int>, double)>& visit) {
  constexpr int kLargestSide = 40;
  struct Tie {
    int from;
    int to;
    double capacity;
    double traffic;
  };
  std::vector<Tie> ties;
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    const auto [from, to] = graph.ends(edge);
    if (from != to) ties.push_back({from, to, capacity[edge], 0});
  }
  for (const Commodity& commodity : commodities) {
    for (const auto& delivery : commodity.deliveries)
      ties.push_back({commodity.source, delivery.sink, 0, delivery.volume});
  }
  const Lists ties_at = by_ends(ties, graph.node_count());
  std::vector<double> alone(graph.node_count(), 0);  // What the cut around one node has to spare.
  for (const Tie& tie : ties) {
    for (const int node : {tie.from, tie.to}) alone[node] += tie.capacity - tie.traffic;
  }

  std::vector<int> crossing;
  std::vector<char> inside(graph.node_count(), 0);
  std::vector<double> change = alone;
  for (int seed = 0; seed < graph.node_count() && !stop.requested(); ++seed) {
    std::vector<int> side;
    double traffic = 0;
    for (int node = seed; node >= 0 && std::ssize(side) < std::min(kLargestSide, graph.node_count() / 2);) {
      inside[side.emplace_back(node)] = 1;
      for (const int index : ties_at[node]) {
        const Tie& tie = ties[index];
        const int other = tie.from + tie.to - node;
        traffic += inside[other] != 0 ? -tie.traffic : tie.traffic;
        change[other] -= 2 * (tie.capacity - tie.traffic);
      }
      crossing.clear();
      node = -1;
      double least = kNoLimit;
      for (const int member : side) {
        for (const int edge : graph.incident(member)) {
          const int other = graph.other(edge, member);
          if (inside[other] != 0) continue;
          crossing.push_back(edge);
          const double score = change[other] + noise * random.uniform();
          if (score < least) std::tie(least, node) = std::pair(score, other);
        }
      }
      visit(crossing, traffic);
    }
    for (const int member : side) {
      inside[member] = 0;
      for (const int index : ties_at[member]) {
        const int other = ties[index].from + ties[index].to - member;
        change[other] = alone[other];
      }
    }
  }
}

}  // namespace tiernet
