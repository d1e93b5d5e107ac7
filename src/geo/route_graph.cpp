#include "geo/route_graph.hpp"

namespace tiernet::geo {
namespace {

void turn_round(RouteGraph::Edge& edge) {
  std::swap(edge.from, edge.to);
  std::ranges::reverse(edge.points);
}

}  // namespace

int RouteGraph::add_node(Point at, bool pinned) {
  nodes.push_back({at, pinned});
  return static_cast<int>(nodes.size()) - 1;
}

void RouteGraph::simplify() {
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
    if (nodes[node].pinned) continue;
    if (around.size() == 1) remove(around[0]);
    if (around.size() != 2 || edges[around[0]].kind != edges[around[1]].kind) continue;
    Edge& first = edges[around[0]];
    Edge& second = edges[around[1]];
    if (first.to != node) turn_round(first);
    if (second.from != node) turn_round(second);
    first.points.insert(first.points.end(), second.points.begin() + 1, second.points.end());
    first.to = second.to;
    incident[first.to].push_back(around[0]);
    incident[node].clear();
    remove(around[1]);
    if (first.from == first.to) remove(around[0]);
  }
  std::erase_if(edges, [](const Edge& edge) { return edge.from == edge.to; });
}

TappedStreets tap_streets(const StreetNetwork& network, const std::vector<TapRequest>& requests,
                          double merge_distance, const std::function<bool(int, Point)>& may_move) {
  TappedStreets result{{}, std::vector<int>(requests.size())};
  RouteGraph& graph = result.graph;
  for (const Point junction : network.junctions) graph.add_node(junction, false);
  std::vector<double> loads(network.junctions.size() + requests.size());
  std::vector<std::vector<int>> by_street(network.streets.size());
  for (int i = 0; i < std::ssize(requests); ++i) by_street[requests[i].tap.street].push_back(i);

  for (std::size_t s = 0; s < by_street.size(); ++s) {
    const Street& street = network.streets[s];
    const MeasuredLine line(street.points);
    std::ranges::stable_sort(by_street[s], {}, [&](int i) { return requests[i].tap.offset; });
    int last = street.from;
    double last_offset = 0;
    const auto extend_to = [&](int node, double offset) {
      graph.edges.push_back({last, node, line.between(last_offset, offset), street.kind});
      last = node;
      last_offset = offset;
      return node;
    };
    for (const int i : by_street[s]) {
      const TapRequest& request = requests[i];
      const double offset = std::min(request.tap.offset, line.length());
      const auto shares = [&](int node, double away) {
        if (loads[node] + request.load > request.capacity) return false;
        return away <= kSamePlace ||
               (request.movable && away <= merge_distance && may_move(i, graph.nodes[node].at));
      };
      const double behind = offset - last_offset, ahead = line.length() - offset;
      int node = -1;
      if ((ahead < behind || last != street.from) && shares(street.to, ahead)) {
        node = street.to;
      } else {
        node = shares(last, behind) ? last : extend_to(graph.add_node(line.at(offset), true), offset);
      }
      graph.nodes[node].pinned = true;
      loads[node] += request.load;
      result.tap_nodes[i] = node;
    }
    extend_to(street.to, line.length());
  }
  return result;
}

}  // namespace tiernet::geo
