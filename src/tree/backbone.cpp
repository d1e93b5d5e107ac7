#include "tree/backbone.hpp"

#include <algorithm>
#include <numeric>

#include "graph/dominators.hpp"

namespace tiernet::tree {

Backbone::Backbone(const TreeProblem& problem, const TreeDesign& design, std::span<const int> sources)
    : source_(problem.node_count()),
      link_count_(static_cast<int>(design.links.size())),
      part_count_(link_count_ + static_cast<int>(design.spare_links.size())) {
  std::vector<int> vertex(source_);
  std::iota(vertex.begin(), vertex.end(), 0);
  for (const int node : sources) vertex[node] = source_;
  int number = 0;
  for (const TreeLink& link : design.links) {
    if (link.level == 0)
      parts_.push_back({vertex[link.from], vertex[link.to], number, problem.edge(link.edge).oneway});
    ++number;
  }
  for (const SpareLink& spare : design.spare_links) {
    const TreeEdge& edge = problem.edge(spare.edge);
    parts_.push_back({vertex[edge.from], vertex[edge.to], number++, edge.oneway});
  }
}

// Hopcroft and Tarjan's search. A block is named after one of its parts; a bridge is in none.
std::vector<int> Backbone::blocks() const {
  struct Visit {
    int vertex, entered_by;
    std::size_t next = 0;
  };
  const Lists incident = by_ends(parts_, source_ + 1);
  std::vector<int> block(part_count_, kNoRing), order(source_ + 1, -1), lowest(source_ + 1), open;
  std::vector<Visit> path = {{source_, -1}};
  int visited = 0;
  order[source_] = visited++;
  while (true) {
    const int at = path.back().vertex, entered_by = path.back().entered_by;
    if (path.back().next < incident[at].size()) {
      const int part = incident[at][path.back().next++];
      const int other = parts_[part].from + parts_[part].to - at;
      if (part == entered_by || order[other] >= order[at]) continue;
      open.push_back(part);
      if (order[other] >= 0) {
        lowest[at] = std::min(lowest[at], order[other]);
      } else {
        lowest[other] = order[other] = visited++;
        path.push_back({other, part});
      }
      continue;
    }
    path.pop_back();
    if (path.empty()) return block;
    const int above = path.back().vertex;
    lowest[above] = std::min(lowest[above], lowest[at]);
    if (lowest[at] < order[above]) continue;
    const int name = open.back() == entered_by ? kNoRing : parts_[entered_by].number;
    for (int part = -1; part != entered_by; open.pop_back()) block[parts_[part = open.back()].number] = name;
  }
}

std::vector<int> Backbone::rings() const {
  std::vector<int> ring = blocks(), number(part_count_, kNoRing);
  int count = 0;
  for (int part = 0; part < part_count_; ++part) {
    if (ring[part] == kNoRing) continue;
    if (part < link_count_ && number[ring[part]] == kNoRing) number[ring[part]] = count++;
    ring[part] = number[ring[part]];
  }
  return ring;
}

// Each link gets a vertex in its middle. Its cut loses just what that vertex dominates: the way back along
// the link leads to a node that still has its supply.
std::vector<double> Backbone::cut_loads(std::span<const double> leaving) const {
  const int first_middle = source_ + 1, vertex_count = first_middle + link_count_;
  std::vector<std::pair<int, int>> arcs;  // Head, then tail.
  for (const auto& [from, to, number, oneway] : parts_) {
    if (!oneway) arcs.emplace_back(from, to);
    arcs.emplace_back(to, number < link_count_ ? first_middle + number : from);
    if (number < link_count_) arcs.emplace_back(first_middle + number, from);
  }
  std::ranges::sort(arcs);
  std::vector<int> tails, heads;
  for (const auto& [head, tail] : arcs) {
    heads.push_back(head);
    tails.push_back(tail);
  }
  const Dominators dominators(Digraph(vertex_count, std::move(tails), std::move(heads)), source_);

  std::vector<int> parent(vertex_count), top_down = {source_};
  for (int vertex = 0; vertex < vertex_count; ++vertex) parent[vertex] = dominators.parent(vertex);
  const Lists children = Lists::by_key(parent, vertex_count);
  for (std::size_t next = 0; next < top_down.size(); ++next) {
    for (const int child : children[top_down[next]]) top_down.push_back(child);
  }
  std::vector<double> load(leaving.begin(), leaving.end());
  load.resize(vertex_count);
  for (; top_down.size() > 1; top_down.pop_back()) load[parent[top_down.back()]] += load[top_down.back()];
  return {load.begin() + first_middle, load.end()};
}

}  // namespace tiernet::tree
