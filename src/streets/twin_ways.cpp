#include "streets/twin_ways.hpp"

#include <map>
#include <tuple>

#include "graph/union_find.hpp"
#include "streets/box_index.hpp"

namespace tiernet::geo {
namespace {

constexpr double kSampleMetres = 4;
constexpr double kParallelCosine = 0.9;  // About 25 degrees.
// Streets that fork at a sharp angle are close for a while, so a way must be beside another for half its
// length, or for this many metres in the open, or for this many on a bridge or in a tunnel.
constexpr double kLongStretch = 100;
constexpr double kStretchOnStructure = 5;

double cosine_between(const Segment& one, const Segment& other) {
  const double lengths = one.length() * other.length();
  const double product =
      (one.b.x - one.a.x) * (other.b.x - other.a.x) + (one.b.y - one.a.y) * (other.b.y - other.a.y);
  return lengths > 0 ? product / lengths : 0;
}

struct IndexedSegments {
  std::vector<Segment> segments;
  std::vector<int> owners;
  BoxIndex index;

  void add(const Line& line, int owner) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      segments.push_back({line[i - 1], line[i]});
      owners.push_back(owner);
    }
  }
  void finish() {
    std::vector<Box> boxes(segments.size());
    std::ranges::transform(segments, boxes.begin(), &Segment::box);
    index = BoxIndex(boxes);
  }
  std::vector<int> near(Point p, double within) const {
    std::vector<int> found = index.meeting(Box{p, p}.grown(within));
    std::erase_if(found, [&](int i) { return distance(segments[i].nearest(p), p) > within; });
    return found;
  }
};

class TwinFinder {
 public:
  TwinFinder(const StreetGraph& streets, const UndirectedGraph& graph, int root,
             const std::vector<bool>& on_cycle, double width)
      : streets_(streets),
        graph_(graph),
        width_(width),
        ways_(graph.edge_count()),
        strokes_(graph.edge_count()),
        is_kept_(graph.edge_count()) {
    for (int node = 0; node < graph.node_count(); ++node) {
      std::vector<int> edges;
      std::ranges::copy_if(graph.incident(node), std::back_inserter(edges),
                           [&](int edge) { return on_cycle[edge]; });
      if (edges.size() == 2 && node != root) ways_.unite(edges[0], edges[1]);
      join_strokes(node, edges);
    }
    for (int edge = 0; edge < graph.edge_count(); ++edge) {
      if (!on_cycle[edge]) continue;
      edges_of_way_[ways_.find(edge)].push_back(edge);
      stroke_lengths_[strokes_.find(edge)] += length_of(streets.edges[edge].points);
      lines_.add(streets.edges[edge].points, edge);
    }
    lines_.finish();
    for (const Line& line : streets.structures) structures_.add(line, 0);
    structures_.finish();
    split_doubled_loops();
  }

  std::vector<bool> run() {
    std::vector<std::pair<Rank, int>> ranked;
    ranked.reserve(edges_of_way_.size());
    for (const auto& [way, edges] : edges_of_way_) ranked.emplace_back(rank_of(edges), way);
    std::ranges::sort(ranked, std::greater());
    std::vector<bool> is_twin(is_kept_.size());
    for (const auto& [rank, way] : ranked) {
      const std::vector<int>& edges = edges_of_way_[way];
      std::vector<bool>& marks = is_twin_way(edges) ? is_twin : is_kept_;
      for (const int edge : edges) marks[edge] = true;
    }
    return is_twin;
  }

 private:
  using Rank = std::tuple<bool, bool, double, double, int>;
  struct Overlap {
    double length, beside, on_structure;
  };

  Segment leaving(int edge, int node) const {
    const Line& points = streets_.edges[edge].points;
    return streets_.edges[edge].to == node ? Segment{points.back(), points[points.size() - 2]}
                                           : Segment{points[0], points[1]};
  }

  // A stroke is a street as far as it runs straight on through its forks.
  void join_strokes(int node, const std::vector<int>& edges) {
    const auto straight_on = [&](int edge) {
      if (edges.size() == 2) return edges[0] + edges[1] - edge;
      const auto bend = [&](int next) { return cosine_between(leaving(edge, node), leaving(next, node)); };
      const int best = std::ranges::min(edges, {}, bend);
      return bend(best) <= -kParallelCosine ? best : edge;
    };
    for (const int edge : edges) {
      if (const int next = straight_on(edge); straight_on(next) == edge) strokes_.unite(edge, next);
    }
  }

  // What exists is preferred, and then the road to its pavement, since side streets join the road: it has the
  // name and the higher price. The stroke keeps the choice to one side of a dual carriageway.
  Rank rank_of(const std::vector<int>& way) {
    const int longest =
        std::ranges::max(way, {}, [&](int edge) { return length_of(streets_.edges[edge].points); });
    const StreetGraph::Edge& edge = streets_.edges[longest];
    const RouteKind& kind = streets_.kinds[edge.kind];
    const int stroke = strokes_.find(longest);
    return {kind.exists(), !edge.name.empty(), kind.trench_per_metre, stroke_lengths_[stroke], stroke};
  }

  bool is_on_structure(Point p) const { return !structures_.near(p, kOnTheWall).empty(); }

  template <class Counts>
  bool has_edge_beside(const Segment& segment, Point p, const Counts& counts) const {
    return std::ranges::any_of(lines_.near(p, width_), [&](int i) {
      const Segment& other = lines_.segments[i];
      const double share = other.nearest_share(p);
      const bool is_itself = distance(other.a, segment.a) + distance(other.b, segment.b) == 0;
      return counts(lines_.owners[i]) && !is_itself && share > 0 && share < 1 &&
             std::abs(cosine_between(segment, other)) >= kParallelCosine &&
             is_on_structure(p) == is_on_structure(other.at(share));
    });
  }

  bool is_twin_way(const std::vector<int>& way) const {
    const auto [length, beside, on_structure] = overlap_of(way, [&](int edge) { return is_kept_[edge]; });
    return beside > std::min(length / 2, kLongStretch) || on_structure > kStretchOnStructure;
  }

  // A dual carriageway into a dead end is one way that goes out and comes back, as is a loop that crosses one
  // bridge twice. Their edges are judged singly.
  void split_doubled_loops() {
    std::vector<int> singles;
    for (auto& [way, edges] : edges_of_way_) {
      int ends = 0;  // A loop's cancel out.
      for (const int edge : edges) ends ^= graph_.ends(edge).from ^ graph_.ends(edge).to;
      const Overlap own = overlap_of(edges, [this, way = way](int edge) { return ways_.find(edge) == way; });
      if ((ends == 0 && own.beside > own.length / 2) || own.on_structure > kStretchOnStructure)
        singles.insert(singles.end(), edges.begin(), edges.end());
    }
    for (const int edge : singles) edges_of_way_[edge] = {edge};
  }

  template <class Counts>
  Overlap overlap_of(const std::vector<int>& way, const Counts& counts) const {
    double length = 0, beside = 0, on_structure = 0;
    for (const int edge : way) {
      const Line& points = streets_.edges[edge].points;
      for (std::size_t i = 1; i < points.size(); ++i) {
        const Segment segment{points[i - 1], points[i]};
        const int samples = static_cast<int>(std::ceil(segment.length() / kSampleMetres));
        length += segment.length();
        for (int sample = 0; sample < samples; ++sample) {
          const Point p = segment.at((sample + 0.5) / samples);
          if (!has_edge_beside(segment, p, counts)) continue;
          beside += segment.length() / samples;
          if (is_on_structure(p)) on_structure += segment.length() / samples;
        }
      }
    }
    return {length, beside, on_structure};
  }

  const StreetGraph& streets_;
  const UndirectedGraph& graph_;
  double width_;
  UnionFind ways_, strokes_;
  std::map<int, std::vector<int>> edges_of_way_;
  std::map<int, double> stroke_lengths_;
  IndexedSegments lines_, structures_;
  std::vector<bool> is_kept_;
};

}  // namespace

std::vector<bool> twin_ways(const StreetGraph& streets, const UndirectedGraph& graph, int root,
                            const std::vector<bool>& on_cycle, double width) {
  if (width == 0) return std::vector<bool>(on_cycle.size());
  return TwinFinder(streets, graph, root, on_cycle, width).run();
}

}  // namespace tiernet::geo
