// The graph algorithms against their definitions.
#include "graph/dominators.hpp"
#include "graph/max_flow.hpp"
#include "graph/shortest_paths.hpp"
#include "graph/strong_components.hpp"
#include "support/seeds.hpp"

namespace tiernet::testing {
namespace {

Digraph random_graph(Random& random, int nodes) {
  std::vector<int> tails;
  std::vector<int> heads;
  for (int head = 0; head < nodes; ++head) {
    for (int count = random.between(0, 4); count > 0; --count) {
      tails.push_back(random.below(nodes));
      heads.push_back(head);
    }
  }
  return {nodes, tails, heads};
}

bool reaches(const Digraph& graph, int from, int to, int avoided = -1) {
  std::vector<char> reached(graph.node_count(), 0);
  reached[from] = static_cast<char>(from != avoided);
  for (int round = 0; round < graph.node_count(); ++round) {
    for (const int arc : graph.arcs()) {
      if (reached[graph.tail(arc)] != 0 && graph.head(arc) != avoided) reached[graph.head(arc)] = 1;
    }
  }
  return reached[to] != 0;
}

TEST(Dominators, AreTheNodesThatNoPathAvoids) {
  for_each_seed(300, [](Random& random) {
    const Digraph graph = random_graph(random, 16);
    const Dominators dominators(graph, 0);
    for (const int node : graph.nodes()) {
      ASSERT_EQ(dominators.reachable(node), reaches(graph, 0, node));
      for (const int above : graph.nodes()) {
        if (!dominators.reachable(node) || !dominators.reachable(above)) continue;
        EXPECT_EQ(dominators.dominates(above, node), !reaches(graph, 0, node, above));
      }
    }
  });
}

TEST(StrongComponents, JoinTheNodesThatReachEachOther) {
  for_each_seed(200, [](Random& random) {
    const Digraph graph = random_graph(random, 12);
    const auto label = strong_components(graph, [](int) { return true; });
    for (const int a : graph.nodes()) {
      for (const int b : graph.nodes())
        EXPECT_EQ(label[a] == label[b], reaches(graph, a, b) && reaches(graph, b, a));
    }
  });
}

TEST(ShortestPaths, AreFeasiblePotentialsWithTightTrees) {
  for_each_seed(200, [](Random& random) {
    const Digraph graph = random_graph(random, 30);
    std::vector<Cost> cost(graph.arc_count());
    for (Cost& value : cost) value = random.between(0, 3);
    const auto paths = shortest_paths(graph, cost, std::vector{0}, Direction::from_sources);
    for (const int arc : graph.arcs()) {
      const Cost through = paths.distance[graph.tail(arc)] + cost[arc];
      EXPECT_LE(paths.distance[graph.head(arc)], through);
      EXPECT_TRUE(paths.arc[graph.head(arc)] != arc || paths.distance[graph.head(arc)] == through);
    }
  });
}

TEST(MaxFlow, MatchesItsCutAsSinksBecomeSources) {
  for_each_seed(200, [](Random& random) {
    const Digraph graph = random_graph(random, 15);
    std::vector<double> capacity(graph.arc_count());
    for (double& value : capacity) value = random.between(0, 4) / 4.0;
    MaxFlow flow(graph, capacity);
    flow.add_source(0);
    for (int sink = 1; sink < graph.node_count(); ++sink) {
      const double pushed = flow.push({&sink, 1}, 100);
      double cut = 0;
      for (const int arc : graph.arcs()) {
        if (flow.on_sink_side(graph.head(arc)) && !flow.on_sink_side(graph.tail(arc))) cut += capacity[arc];
      }
      EXPECT_EQ(pushed, cut);
      if (random.chance(0.5)) {
        flow.undo();
      } else {
        flow.keep();
        flow.add_source(sink);
      }
    }
  });
}

}  // namespace
}  // namespace tiernet::testing
