#include <algorithm>
#include <cmath>
#include <map>

#include "graph/tight_cuts.hpp"
#include "mesh/path_model.hpp"
#include "mip/row_builder.hpp"

namespace tiernet::mesh {

using mip::Constraint;
using mip::kInfinity;

void PathModel::separate(std::span<const double> x, const Stop& stop, std::vector<Constraint>& cuts) {
  separate_fans(x, cuts);
  separate_cutsets(x, stop, cuts);
  separate_shares(x, cuts);
}

void PathModel::separate_shares(std::span<const double> x, std::vector<Constraint>& cuts) {
  mip::CutSelection selection(x, 100 + instance_.traffic.size());
  std::map<int, double> share_on;
  for (int index = 0; index < instance_.traffic_count(); ++index) {
    share_on.clear();
    for (const int path : paths_of_[index]) {
      if (x[path_column(path)] == 0) continue;
      for (const int edge : paths_[path].edges) share_on[edge] += x[path_column(path)];
    }
    for (const auto& [edge, share] : share_on) {
      if (share <= x[edge] + 1e-4) continue;
      Constraint cut{{edge}, {1}, 0, kInfinity, long{index} * instance_.edge_count() + edge};
      for (const int path : paths_of_[index]) {
        if (std::ranges::find(paths_[path].edges, edge) != paths_[path].edges.end())
          cut.add(path_column(path), -1);
      }
      selection.offer(std::move(cut));
    }
  }
  selection.move_to(cuts);
}

// Parallel edges may all be built, so a fan holds one edge to each node.
void PathModel::separate_fans(std::span<const double> x, std::vector<Constraint>& cuts) const {
  mip::CutSelection selection(x, 100 + instance_.node_count());
  for (int node = 0; node < instance_.node_count(); ++node) {
    if (instance_.members[instance_.group[node]].size() == 1) continue;
    std::map<int, int> edge_to;
    for (const int edge : instance_.graph.incident(node)) {
      int& best = edge_to.try_emplace(instance_.graph.other(edge, node), edge).first->second;
      if (x[edge] > x[best]) best = edge;
    }
    std::map<int, Constraint> fans;
    for (const auto& [other, edge] : edge_to) {
      fans.try_emplace(instance_.group[other], Constraint{{hub_column(node)}, {1}, 0, kInfinity})
          .first->second.add(edge, -1);
    }
    for (auto& [group, fan] : fans) selection.offer(std::move(fan));
  }
  selection.move_to(cuts);
}

// Mixed-integer rounding of "the capacity built across a cut carries its traffic", in units of one of its
// links.
void PathModel::separate_cutsets(std::span<const double> x, const Stop& stop, std::vector<Constraint>& cuts) {
  std::vector<UndirectedGraph::Ends> ends;
  std::vector<double> built;
  for (int index = 0; index < instance_.edge_count(); ++index) {
    const Edge& edge = instance_.edges[index];
    ends.push_back({instance_.group[edge.from], instance_.group[edge.to]});
    built.push_back(x[index] * edge.capacity);
  }
  mip::CutSelection selection(x, 30);
  const auto round_cut = [&](std::span<const int> edges, double traffic) {
    const auto capacity = [&](int edge) { return std::min(traffic, instance_.edges[edge].capacity); };
    for (const int unit_edge : edges) {
      if (mip::is_whole(x[unit_edge]) || traffic <= 0) continue;
      // Links that are nearly built are counted as built, less what is missing of them.
      const double unit = capacity(unit_edge);
      const auto is_built = [&](int edge) { return edge != unit_edge && x[edge] > 0.7; };
      double wanted = traffic * (1 - 1e-6);
      for (const int edge : edges) wanted -= is_built(edge) ? capacity(edge) : 0;
      const double rest = wanted / unit - std::floor(wanted / unit);
      if (rest < 0.01 || traffic > 1e4 * unit) continue;
      const auto rounded = [&](double amount) {
        return std::floor(amount / unit) + std::min(1.0, (amount / unit - std::floor(amount / unit)) / rest);
      };
      Constraint cut{{}, {}, std::ceil(wanted / unit) - 1e-9, kInfinity};
      for (const int edge : edges) {
        cut.add(edge, is_built(edge) ? -rounded(-capacity(edge)) : rounded(capacity(edge)));
        if (is_built(edge)) cut.lower += cut.weights.back();
      }
      selection.offer(std::move(cut));
    }
  };
  for_each_tight_cut(UndirectedGraph(instance_.group_count(), ends), instance_.commodities, built,
                     instance_.total_volume / instance_.group_count(), random_, stop, round_cut);
  selection.move_to(cuts);
}

}  // namespace tiernet::mesh
