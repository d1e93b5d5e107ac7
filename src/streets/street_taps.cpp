#include "streets/street_taps.hpp"

namespace tiernet::geo {
TappedStreets tap_streets(const StreetNetwork& network, const std::vector<TapRequest>& requests,
                          double merge_distance, const std::function<bool(int, Point)>& may_move) {
  TappedStreets result{{}, std::vector<int>(requests.size())};
  StreetGraph& graph = result.graph;
  for (const Point junction : network.junctions) graph.add_node({junction});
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
        node = shares(last, behind) ? last : extend_to(graph.add_node({line.at(offset)}), offset);
      }
      loads[node] += request.load;
      result.tap_nodes[i] = node;
    }
    extend_to(street.to, line.length());
  }
  return result;
}

}  // namespace tiernet::geo
