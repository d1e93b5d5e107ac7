#include "streets/drop_trenches.hpp"

#include <cassert>
#include <map>
#include <set>

#include "graph/union_find.hpp"

namespace tiernet::geo {
namespace {

// A drop that passes this close to another's end or bend goes through it, and shares its trench.
constexpr double kShareWithin = 0.6;
constexpr double kSameVertex = 3 * kSamePlace;

struct Leg {
  Segment segment;
  int drop = 0;
};

class Legs {
 public:
  explicit Legs(const std::vector<Drop>& drops) {
    std::vector<Box> boxes;
    for (int i = 0; const Drop& drop : drops) {
      first_.push_back(static_cast<int>(all.size()));
      for (std::size_t j = 1; j < drop.points.size(); ++j)
        boxes.push_back(all.emplace_back(Leg{{drop.points[j - 1], drop.points[j]}, i}).segment.box());
      ++i;
    }
    index_ = BoxIndex(boxes);
  }

  std::vector<int> near(int leg, double within) const {
    return index_.meeting(all[leg].segment.box().grown(within));
  }
  int first_of(int drop) const { return first_[drop]; }

  std::vector<Leg> all;

 private:
  std::vector<int> first_;
  BoxIndex index_;
};

bool lies_inside(const Segment& segment, Point p, double within) {
  return distance(segment.nearest(p), p) <= within && distance(segment.a, p) > within &&
         distance(segment.b, p) > within;
}

Line in_order_along(const Segment& segment, Line points) {
  std::ranges::stable_sort(points, {}, [&](Point p) { return segment.nearest_share(p); });
  return points;
}

void draw_together(std::vector<Drop>& drops, const std::vector<Premises>& premises,
                   const Obstacles& obstacles) {
  const Legs legs(drops);
  std::vector<Line> drawn(drops.size());
  for (int i = 0; i < std::ssize(legs.all); ++i) {
    const auto& [segment, drop] = legs.all[i];
    Line passed;
    for (const int j : legs.near(i, kShareWithin)) {
      const Drop& other = drops[legs.all[j].drop];
      const Point p = legs.all[j].segment.b;
      const bool on_a_wall =
          !premises[other.building].buildings.empty() && distance(p, other.points.back()) == 0;
      if (other.building != drops[drop].building && !on_a_wall && lies_inside(segment, p, kShareWithin))
        passed.push_back(p);
    }
    Line& line = drawn[drop];
    if (line.empty()) line.push_back(segment.a);
    for (const Point p : in_order_along(segment, std::move(passed))) {
      if (distance(line.back(), p) > kSameVertex && obstacles.passage({line.back(), p}).cost == 0 &&
          obstacles.passage({p, segment.b}).cost == 0)
        line.push_back(p);
    }
    line.push_back(segment.b);
  }
  for (std::size_t i = 0; i < drops.size(); ++i) drops[i].points = std::move(drawn[i]);
}

class TrenchBuilder {
 public:
  TrenchBuilder(StreetGraph& graph, const std::vector<Drop>& drops, int kind, const Obstacles& obstacles)
      : graph_(graph),
        drops_(drops),
        legs_(drops),
        kind_(kind),
        obstacles_(obstacles),
        joined_(drops.size()) {}

  void run(const std::vector<Premises>& premises, const Levels& levels, const Stop& stop) {
    find_meetings(stop);
    choose_joined(premises, levels);
    std::vector<Line> cuts(legs_.all.size());
    for (const auto& [first, second] : meetings_) {
      if (joined_[legs_.all[first].drop] && joined_[legs_.all[second].drop]) add_cuts(first, second, cuts);
    }
    for (int i = 0; i < std::ssize(drops_); ++i) {
      if (joined_[i]) {
        trace(i, cuts);
      } else {
        add_edge(drops_[i].from, drops_[i].to, drops_[i].points);
      }
    }
    add_shared_edges();
  }

 private:
  struct Vertex {
    Point at;
    int node = -1;  // Of the graph.
    std::set<int> in{}, out{};
  };

  void find_meetings(const Stop& stop) {
    for (int i = 0; i < std::ssize(legs_.all); ++i) {
      heed(stop);
      for (const int j : legs_.near(i, kSameVertex)) {
        const auto& [first, one] = legs_.all[i];
        const auto& [second, other] = legs_.all[j];
        if (j <= i || one == other || shortest_between(first, second).length() > kSameVertex) continue;
        const bool fork = drops_[one].from == drops_[other].from && i == legs_.first_of(one) &&
                          j == legs_.first_of(other) &&
                          distance(first.nearest(second.b), second.b) > kSameVertex &&
                          distance(second.nearest(first.b), first.b) > kSameVertex;
        const bool no_trench =
            std::min(length_of(drops_[one].points), length_of(drops_[other].points)) <= kSameVertex;
        if (!fork && !no_trench) meetings_.emplace_back(i, j);
      }
    }
  }

  // The cheapest drops alone must be a way to serve everyone, so those that hang together must fit one
  // facility.
  void choose_joined(const std::vector<Premises>& premises, const Levels& levels) {
    UnionFind groups(static_cast<int>(graph_.nodes.size()));
    std::vector<double> loads(graph_.nodes.size()), capacities(graph_.nodes.size(), kNoLimit);
    for (const Drop& drop : drops_) {
      if (!drop.is_first) continue;
      loads[drop.from] += premises[drop.building].load;
      capacities[drop.from] =
          std::min(capacities[drop.from], levels[premises[drop.building].level].most_load);
    }
    std::set<int> apart;
    for (const auto& [first, second] : meetings_) {
      const int one = legs_.all[first].drop, other = legs_.all[second].drop;
      if (!drops_[one].is_first || !drops_[other].is_first || apart.contains(one) || apart.contains(other))
        continue;
      const int a = groups.find(drops_[one].from), b = groups.find(drops_[other].from);
      if (a == b) continue;
      if (loads[a] + loads[b] > std::min(capacities[a], capacities[b])) {
        apart.insert(other);
        continue;
      }
      groups.unite(a, b);
      loads[b] += loads[a];
      capacities[b] = std::min(capacities[a], capacities[b]);
    }
    // A building uses one of its own drops only, so they need no joint with each other.
    for (const auto& [first, second] : meetings_) {
      const int one = legs_.all[first].drop, other = legs_.all[second].drop;
      if (drops_[one].building != drops_[other].building && !apart.contains(one) && !apart.contains(other))
        joined_[one] = joined_[other] = true;
    }
  }

  void add_cuts(int first, int second, std::vector<Line>& cuts) const {
    const Segment &one = legs_.all[first].segment, &other = legs_.all[second].segment;
    bool touches = false;
    for (const auto& [leg, end] :
         {std::pair{first, other.a}, {first, other.b}, {second, one.a}, {second, one.b}}) {
      if (distance(legs_.all[leg].segment.nearest(end), end) > kSameVertex) continue;
      cuts[leg].push_back(end);
      touches = true;
    }
    if (const auto share = touches ? std::nullopt : crossing(one, other)) {
      cuts[first].push_back(one.at(*share));
      cuts[second].push_back(one.at(*share));
    }
  }

  int vertex_at(Point p) {
    const auto cell = [](double metres) { return static_cast<long long>(std::floor(metres / kSameVertex)); };
    for (long long x = cell(p.x) - 1; x <= cell(p.x) + 1; ++x) {
      for (auto near = by_cell_.lower_bound({x, cell(p.y) - 1});
           near != by_cell_.end() && near->first <= Place{x, cell(p.y) + 1}; ++near) {
        if (distance(vertices_[near->second].at, p) <= kSameVertex) return near->second;
      }
    }
    vertices_.push_back({p});
    return by_cell_.emplace(Place{cell(p.x), cell(p.y)}, vertices_.size() - 1)->second;
  }

  int vertex_of(int node) {
    const auto [found, added] = by_node_.try_emplace(node, static_cast<int>(vertices_.size()));
    if (added) vertices_.push_back({graph_.nodes[node].at, node});
    return found->second;
  }

  // The street's node and the customer are vertices apart from the places where the trench starts and ends,
  // so that a drop which passes those places leads neither into the street nor out of the customer.
  void trace(int index, const std::vector<Line>& cuts) {
    const Drop& drop = drops_[index];
    int last = vertex_of(drop.from);
    const auto extend_to = [&](int vertex) {
      if (vertex == last) return;
      vertices_[last].out.insert(vertex);
      vertices_[vertex].in.insert(std::exchange(last, vertex));
    };
    extend_to(vertex_at(drop.points.front()));
    for (int i = 0; i + 1 < std::ssize(drop.points); ++i) {
      const int leg = legs_.first_of(index) + i;
      for (const Point p : in_order_along(legs_.all[leg].segment, cuts[leg])) extend_to(vertex_at(p));
      extend_to(vertex_at(drop.points[i + 1]));
    }
    extend_to(vertex_of(drop.to));
  }

  // A vertex becomes a node where trenches part or meet, unless that is right at the street's own node.
  void add_shared_edges() {
    std::vector<bool> is_terminal(vertices_.size());
    for (const auto& [node, vertex] : by_node_) is_terminal[vertex] = true;
    for (Vertex& vertex : vertices_) {
      if (vertex.node >= 0 || (vertex.in.size() == 1 && vertex.out.size() == 1)) continue;
      const bool at_street = vertex.in.size() == 1 && is_terminal[*vertex.in.begin()];
      vertex.node = at_street ? vertices_[*vertex.in.begin()].node
                              : graph_.add_node({vertex.at, StreetGraph::Role::junction, -1, "", false});
    }
    for (int start = 0; start < std::ssize(vertices_); ++start) {
      if (vertices_[start].node < 0) continue;
      for (int next : vertices_[start].out) {
        Line points;
        if (!is_terminal[start]) points.push_back(vertices_[start].at);
        for (; vertices_[next].node < 0; next = *vertices_[next].out.begin())
          points.push_back(vertices_[next].at);
        if (!is_terminal[next]) points.push_back(vertices_[next].at);
        assert(!points.empty());
        if (points.size() == 1) points.push_back(points.front());
        if (vertices_[start].node != vertices_[next].node)
          add_edge(vertices_[start].node, vertices_[next].node, std::move(points));
      }
    }
  }

  void add_edge(int from, int to, Line points) {
    const double crossing_cost = obstacles_.crossing_cost(points);
    graph_.edges.push_back({from, to, std::move(points), kind_, true, crossing_cost});
  }

  StreetGraph& graph_;
  const std::vector<Drop>& drops_;
  Legs legs_;
  int kind_;
  const Obstacles& obstacles_;
  std::vector<std::pair<int, int>> meetings_;  // Of legs.
  std::vector<bool> joined_;                   // By drop.
  std::vector<Vertex> vertices_;
  std::multimap<Place, int> by_cell_;
  std::map<int, int> by_node_;
};

}  // namespace

void add_drop_trenches(StreetGraph& graph, std::vector<Drop> drops, int kind,
                       const std::vector<Premises>& premises, const Obstacles& obstacles,
                       const Levels& levels, const Stop& stop) {
  draw_together(drops, premises, obstacles);
  TrenchBuilder(graph, drops, kind, obstacles).run(premises, levels, stop);
}

}  // namespace tiernet::geo
