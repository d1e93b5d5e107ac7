#include "hubs/lp/access_model.hpp"

#include <set>

#include "graph/max_flow.hpp"
#include "graph/union_find.hpp"

namespace tiernet::hubs {

AccessModel::AccessModel(const Instance& instance, Master& master)
    : instance_(instance), links_(instance, kAccess, 2, master) {
  for (int node = 0; node < instance.node_count; ++node) {
    MasterRow& row = master.rows.emplace_back(links_.directed ? 1 : 2, links_.directed ? 1 : 2);
    for (int other = 0; other < instance.node_count; ++other) links_.add_term(row, other, node, 1);
    if (links_.directed) row.add(node, 1);
  }
}

void AccessModel::separate(const MasterPoint& point, Pace& pace, std::vector<MasterRow>& cuts) const {
  find_unreached_nodes(point, pace, cuts);
  if (instance_.cluster_size.max < instance_.node_count) find_overfull_sets(point, pace, cuts);
  find_split_links(point, cuts);
}

std::vector<int> AccessModel::linked_hubs(const MasterPoint& point) const {
  const int nodes = instance_.node_count;
  UnionFind pieces(nodes);
  for (int a = 0; a < nodes; ++a) {
    for (int b = 0; b < a; ++b) {
      if (links_.between(point.x, a, b) >= 1) pieces.unite(a, b);
    }
  }
  std::vector<int> hubs(nodes, -1);
  for (int node = 0; node < nodes; ++node) {
    if (point.x[node] >= 1) hubs[pieces.find(node)] = node;
  }
  for (int node = 0; node < nodes; ++node) hubs[node] = hubs[pieces.find(node)];
  return hubs;
}

void AccessModel::find_split_links(const MasterPoint& point, std::vector<MasterRow>& cuts) const {
  const int nodes = instance_.node_count;
  for (int a = 0; a < nodes; ++a) {
    for (int b = 0; b < a; ++b) {
      if (links_.between(point.x, a, b) <= kLeastViolation) continue;
      MasterRow& row = cuts.emplace_back(-mip::kInfinity, 1);
      links_.add_term(row, a, b, 1);
      if (links_.directed) links_.add_term(row, b, a, 1);
      for (int hub = 0; hub < nodes; ++hub) {
        if (hub != a && point.z[a][hub] <= point.z[b][hub] + 1e-9) continue;
        row.members.push_back({a, hub, 1});
        row.members.push_back({b, hub, -1});
      }
    }
  }
}

// Says that x(arcs into the set) is `least` or more. By the degree rows, it counts the links within instead.
// For a tree the left side then also holds y(S).
MasterRow AccessModel::entry_cut(const std::vector<int>& set, double least) const {
  MasterRow row(least - static_cast<double>(set.size()), mip::kInfinity);
  for (const int a : set) {
    for (const int b : set) {
      if (links_.directed || a < b) links_.add_term(row, a, b, -1);
    }
  }
  return row;
}

void AccessModel::find_unreached_nodes(const MasterPoint& point, Pace& pace,
                                       std::vector<MasterRow>& cuts) const {
  const int nodes = instance_.node_count;
  std::vector<std::vector<std::pair<int, double>>> arcs_into(nodes);
  for (int head = 0; head < nodes; ++head) {
    for (int tail = 0; tail < nodes; ++tail) {
      if (const double value = links_.as_arc(point.x, tail, head); value > 1e-9)
        arcs_into[head].emplace_back(tail, value);
    }
  }
  std::vector<char> covered(nodes, 0);
  for (int node = 0; node < nodes && pace.spend(300L * nodes); ++node) {
    if (covered[node] != 0) continue;
    // The source, vertex n, feeds each hub with the node's share in it.
    ArcList arcs;
    for (int head = 0; head < nodes; ++head) {
      arcs.add(nodes, head, point.z[node][head]);
      for (const auto& [tail, value] : arcs_into[head]) arcs.add(tail, head, value);
    }
    const Digraph graph(nodes + 1, std::move(arcs.tails), std::move(arcs.heads));
    MaxFlow flow(graph, arcs.capacities);
    flow.add_source(nodes);
    if (flow.push({&node, 1}, 1) > 1 - 5 * kLeastViolation) continue;
    MasterRow& row = cuts.emplace_back(entry_cut(flow.sink_side(), 1));
    for (const int member : flow.sink_side()) {
      if (links_.directed) row.add(member, -1);
      row.members.push_back({node, member, 1});
      covered[member] = 1;
    }
  }
}

// Grows a set from each node, always by the node that is most tied to it.
void AccessModel::find_overfull_sets(const MasterPoint& point, Pace& pace,
                                     std::vector<MasterRow>& cuts) const {
  const int nodes = instance_.node_count;
  const int capacity = instance_.cluster_size.max;
  const auto needed = [&](std::size_t size) { return (static_cast<int>(size) + capacity - 1) / capacity; };
  // A ring through a hub need not enter the set.
  const auto own_entries = [&](int node) { return links_.directed ? 1 : 1 + point.x[node]; };
  std::set<std::vector<int>> found;
  for (int start = 0; start < nodes && pace.spend(5L * nodes * std::min(nodes, 4 * capacity)); ++start) {
    std::vector<double> adds(nodes);
    for (int node = 0; node < nodes; ++node) adds[node] = own_entries(node);
    std::vector<int> set;
    double entries = 0;
    std::pair<double, std::size_t> worst{0.05, 0};
    for (int next = start; std::ssize(set) < std::min(nodes - 1, 4 * capacity);) {
      set.push_back(next);
      entries += std::exchange(adds[next], kNotAllowed);
      worst = std::max(worst, {needed(set.size()) - entries, set.size()});
      for (int node = 0; node < nodes; ++node) adds[node] -= links_.between(point.x, next, node);
      next = static_cast<int>(std::min_element(adds.begin(), adds.end()) - adds.begin());
    }
    set.resize(worst.second);
    std::sort(set.begin(), set.end());
    if (set.empty() || !found.insert(set).second) continue;
    MasterRow& row = cuts.emplace_back(entry_cut(set, needed(set.size())));
    for (std::size_t place = 0; !links_.directed && place < set.size(); ++place) row.add(set[place], 1);
  }
}

}  // namespace tiernet::hubs
