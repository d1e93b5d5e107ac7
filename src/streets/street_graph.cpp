#include "streets/street_graph.hpp"

#include <cassert>

namespace tiernet::geo {
namespace {

void turn_round(StreetGraph::Edge& edge) {
  std::swap(edge.from, edge.to);
  std::ranges::reverse(edge.points);
}

bool continues(const StreetGraph::Edge& first, const StreetGraph::Edge& second) {
  return first.kind == second.kind && first.name == second.name && !first.is_drop && !second.is_drop;
}

}  // namespace

int StreetGraph::add_node(Node node) {
  nodes.push_back(std::move(node));
  return static_cast<int>(nodes.size()) - 1;
}

void StreetGraph::simplify() {
  assert(
      std::ranges::none_of(edges, [&](const Edge& edge) { return nodes[edge.from].role == Role::customer; }));
  std::vector<std::vector<int>> incident(nodes.size());
  for (int i = 0; i < std::ssize(edges); ++i) {
    if (edges[i].from == edges[i].to) continue;
    incident[edges[i].from].push_back(i);
    incident[edges[i].to].push_back(i);
  }
  std::vector<int> waiting(nodes.size());
  for (int i = 0; int& node : waiting) node = i++;
  // An edge is marked as gone by making it a loop.
  const auto remove = [&](int edge) {
    for (const int end : {edges[edge].from, edges[edge].to}) {
      std::erase(incident[end], edge);
      waiting.push_back(end);
    }
    edges[edge].to = edges[edge].from;
  };
  while (!waiting.empty()) {
    const int node = waiting.back();
    waiting.pop_back();
    const std::vector<int> around = incident[node];
    if (nodes[node].role != Role::junction) continue;
    if (around.size() == 1) remove(around[0]);
    if (around.size() != 2 || !continues(edges[around[0]], edges[around[1]])) continue;
    // The last place for a facility before a stretch that takes none must stay.
    const auto leads_to_no_place = [&](int edge) {
      const Node& other = nodes[edges[edge].from == node ? edges[edge].to : edges[edge].from];
      return other.role == Role::junction && !other.takes_facility;
    };
    if (nodes[node].takes_facility && std::ranges::any_of(around, leads_to_no_place)) continue;
    Edge& first = edges[around[0]];
    Edge& second = edges[around[1]];
    if (first.to != node) turn_round(first);
    if (second.from != node) turn_round(second);
    first.points.insert(first.points.end(), second.points.begin() + 1, second.points.end());
    first.to = second.to;
    first.crossing_cost += second.crossing_cost;
    incident[first.to].push_back(around[0]);
    incident[node].clear();
    remove(around[1]);
    if (first.from == first.to) remove(around[0]);
  }
  std::erase_if(edges, [](const Edge& edge) { return edge.from == edge.to; });
}

}  // namespace tiernet::geo
