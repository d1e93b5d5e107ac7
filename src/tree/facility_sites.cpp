#include "tree/facility_sites.hpp"

#include <algorithm>

#include "graph/undirected.hpp"

namespace tiernet::tree {
namespace {

class SiteFinder {
 public:
  explicit SiteFinder(const TreeProblem& problem)
      : problem_(problem),
        graph_(problem.node_count(), problem.spec().edges),
        needless_(problem.node_count(), 0),
        passive_(problem.node_count()),
        degree_(problem.node_count()) {
    for (int node = 0; node < problem.node_count(); ++node) {
      passive_[node] = static_cast<char>(!problem.node(node).level);
      degree_[node] = static_cast<int>(graph_.incident(node).size());
    }
    for (const int root : problem.spec().roots) passive_[root] = 0;
  }

  std::vector<char> run() {
    for (int node = 0; node < problem_.node_count(); ++node) prune_from(node);
    if (problem_.level_count() > 3) return needless_;
    std::vector<int> slid;
    for (int node = 0; node < problem_.node_count(); ++node) {
      if (needless_[node] != 0 || is_on_street(node)) continue;
      for (const int edge : graph_.incident(node)) follow_street(node, edge, slid);
    }
    for (const int node : slid) needless_[node] = 1;
    return needless_;
  }

 private:
  bool is_no_dearer(int site, int other) const {
    for (int step = 0; step + 1 < problem_.level_count(); ++step) {
      if (problem_.facility_cost(site, step) > problem_.facility_cost(other, step)) return false;
    }
    return true;
  }

  // The first edge at the node, but for one, that does not lead into a dead end.
  int way_on(int node, int came_by) const {
    return *std::ranges::find_if(graph_.incident(node), [&](int edge) {
      return edge != came_by && needless_[graph_.other(edge, node)] == 0;
    });
  }

  void prune_from(int node) {
    while (passive_[node] != 0 && degree_[node] == 1) {
      const int mouth = graph_.other(way_on(node, -1), node);
      if (!is_no_dearer(mouth, node)) return;
      needless_[node] = 1;
      degree_[node] = 0;
      --degree_[node = mouth];
    }
  }

  bool is_on_street(int node) const { return passive_[node] != 0 && degree_[node] == 2; }

  void follow_street(int start, int edge, std::vector<int>& slid) const {
    const auto allows_sliding = [&](int index) {
      return !problem_.edge(index).oneway &&
             std::ranges::is_sorted(problem_.edge(index).cost, std::greater());
    };
    const std::size_t first = slid.size();
    bool slides = allows_sliding(edge);
    int end = graph_.other(edge, start);
    for (; is_on_street(end); end = graph_.other(edge, end)) {
      edge = way_on(slid.emplace_back(end), edge);
      slides = slides && allows_sliding(edge);
    }
    const auto ends_are_no_dearer = [&](int node) {
      return is_no_dearer(start, node) && is_no_dearer(end, node);
    };
    if (!slides || !std::ranges::all_of(std::span(slid).subspan(first), ends_are_no_dearer))
      slid.resize(first);
  }

  const TreeProblem& problem_;
  UndirectedGraph graph_;
  std::vector<char> needless_;
  std::vector<char> passive_;  // Neither a customer nor a root.
  std::vector<int> degree_;    // Without the edges into dead ends.
};

}  // namespace

std::vector<char> needless_sites(const TreeProblem& problem) {
  if (problem.level_count() > 1 && !problem.spec().strict_tree && !problem.spec().trunk_path)
    return SiteFinder(problem).run();
  return std::vector<char>(problem.node_count(), 0);
}

}  // namespace tiernet::tree
