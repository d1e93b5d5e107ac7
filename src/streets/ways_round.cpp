#include "streets/ways_round.hpp"

#include "graph/union_find.hpp"
#include "streets/bridges.hpp"
#include "streets/twin_ways.hpp"

namespace tiernet::geo {
namespace {

bool is_source(const StreetGraph& streets, int node) {
  return streets.nodes[node].role == StreetGraph::Role::source;
}

// All sources are one further node, so that a street between two of them is a ring.
UndirectedGraph with_sources_merged(const StreetGraph& streets) {
  const int root = static_cast<int>(streets.nodes.size());
  std::vector<UndirectedGraph::Ends> ends;
  ends.reserve(streets.edges.size());
  for (const StreetGraph::Edge& edge : streets.edges)
    ends.push_back(
        {is_source(streets, edge.from) ? root : edge.from, is_source(streets, edge.to) ? root : edge.to});
  return {root + 1, ends};
}

class RiskFinder {
 public:
  explicit RiskFinder(const StreetGraph& streets)
      : streets_(streets), graph_(with_sources_merged(streets)), root_(graph_.node_count() - 1) {
    for (const StreetGraph::Edge& edge : streets.edges) {
      is_open_.push_back(!edge.is_drop && streets.kinds[edge.kind].carries(0));
      lengths_.push_back(length_of(edge.points));
    }
  }

  std::vector<CutRisk> run(double street_width, double max_cut_load) {
    const std::vector<bool> on_cycle = edges_on_cycles();
    const std::vector<bool> is_twin = twin_ways(streets_, graph_, root_, on_cycle, street_width);
    std::vector<CutRisk> risks(streets_.edges.size(), CutRisk::may_be_cut);
    for (const int edge : edges_that_close_rings(on_cycle, is_twin)) {
      risks[edge] = CutRisk::twin;
      is_open_[edge] = false;
    }
    const Bridges bridges(graph_, root_, is_open_);
    std::vector<double> load_behind = loads_at_streets();
    for (std::size_t i = bridges.order.size(); i-- > 1;) {
      const int node = bridges.order[i], edge = bridges.edge_in[node];
      load_behind[graph_.other(edge, node)] += load_behind[node];
      if (bridges.is_bridge[edge] && (!on_cycle[edge] || load_behind[node] > max_cut_load))
        risks[edge] = CutRisk::no_way_round;
    }
    for (int i = 0; const StreetGraph::Edge& edge : streets_.edges) {
      const bool is_joint = streets_.kinds[edge.kind].use == RouteKind::Use::joint;
      if (edge.is_drop) {
        risks[i] = CutRisk::drop;
      } else if (is_open_[i] && is_joint &&
                 (is_source(streets_, edge.from) || is_source(streets_, edge.to))) {
        risks[i] = CutRisk::lead_in;
      }
      ++i;
    }
    return risks;
  }

 private:
  std::vector<bool> edges_on_cycles() const {
    const Bridges bridges(graph_, root_, is_open_);
    std::vector<bool> on_cycle(is_open_.size());
    for (const int node : bridges.order) {
      for (const int edge : graph_.incident(node))
        on_cycle[edge] = is_open_[edge] && !bridges.is_bridge[edge];
    }
    return on_cycle;
  }

  // The twins' edges join as a forest, from the other ways outwards, so that the spurs which remain are
  // short.
  std::vector<int> edges_that_close_rings(const std::vector<bool>& on_cycle,
                                          const std::vector<bool>& is_twin) const {
    UnionFind joined(graph_.node_count());
    std::vector<int> twins, starts{root_};
    for (int edge = 0; edge < graph_.edge_count(); ++edge) {
      const auto [from, to] = graph_.ends(edge);
      if (is_twin[edge]) twins.push_back(edge);
      if (is_twin[edge] || !is_open_[edge]) continue;
      joined.unite(from, to);
      if (on_cycle[edge]) starts.insert(starts.end(), {from, to});
    }
    PathTree paths(graph_);
    paths.search(
        starts, [&](int edge, int) { return is_open_[edge] ? lengths_[edge] : kNoLimit; },
        [](int) { return false; });
    std::ranges::stable_sort(twins, {}, [&](int edge) {
      return paths.distance(graph_.ends(edge).from) + lengths_[edge] + paths.distance(graph_.ends(edge).to);
    });
    std::vector<int> closing;
    for (const int edge : twins) {
      if (!joined.unite(graph_.ends(edge).from, graph_.ends(edge).to)) closing.push_back(edge);
    }
    return closing;
  }

  // By node: the load of the customers whose shortest drop starts there.
  std::vector<double> loads_at_streets() const {
    std::vector<bool> ends_a_drop(graph_.node_count());
    for (const StreetGraph::Edge& edge : streets_.edges)
      ends_a_drop[edge.to] = ends_a_drop[edge.to] || edge.is_drop;
    std::vector<int> starts;
    for (int node = 0; node < graph_.node_count(); ++node) {
      if (!ends_a_drop[node]) starts.push_back(node);
    }
    PathTree paths(graph_);
    const auto along_drop = [&](int edge, int tail) {
      return streets_.edges[edge].is_drop && graph_.ends(edge).from == tail ? lengths_[edge] : kNoLimit;
    };
    paths.search(starts, along_drop, [](int) { return false; });
    std::vector<double> loads(graph_.node_count());
    for (int node = 0; node < root_; ++node) {
      const StreetGraph::Node& place = streets_.nodes[node];
      if (place.role != StreetGraph::Role::customer || !ends_a_drop[node] || paths.distance(node) == kNoLimit)
        continue;
      loads[graph_.ends(paths.path_to(node).front()).from] += streets_.customers[place.index].load;
    }
    return loads;
  }

  const StreetGraph& streets_;
  UndirectedGraph graph_;
  int root_;
  std::vector<bool> is_open_;  // To the highest level, in both directions.
  std::vector<double> lengths_;
};

}  // namespace

std::vector<CutRisk> cut_risks(const StreetGraph& streets, double street_width, double max_cut_load) {
  return RiskFinder(streets).run(street_width, max_cut_load);
}

}  // namespace tiernet::geo
