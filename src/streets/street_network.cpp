#include "streets/street_network.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <utility>

#include "streets/overlaps.hpp"

namespace tiernet::geo {
namespace {

constexpr double kTinyLength = 1;
// Lines that run closer together than this, in metres, are one line drawn twice.
constexpr double kSameLine = 0.2;
// Streets make a few crossings each. Far more would fill the memory.
constexpr std::size_t kMostCrossings = 1'000'000;

// A straight part of a line. Splitting one keeps its start and chains on the rest, so that an index of the
// unsplit pieces stays valid.
struct Piece {
  int a = 0, b = 0;
  int line = 0;
  int kind = 0;
  int rest = -1;
  bool removed = false;

  int other(int node) const { return node == a ? b : a; }
};

struct Node {
  Point at;
  std::vector<int> pieces;
  bool ends_a_line = false;
};

struct Target {
  int piece = -1;
  Point at;
  double gap = 0;
};

class Repairer {
 public:
  enum class Lines : std::uint8_t { streets, existing };

  Repairer(const Routes& routes, Lines which, const MapRules& rules, std::vector<MapRepair>& repairs,
           const Stop& stop)
      : rules_(rules),
        repairs_(repairs),
        stop_(stop),
        existing_(which == Lines::existing),
        shared_vertices_join_(routes.shared_vertices_join && !existing_),
        lines_(without_overlaps(
            existing_ ? routes.existing : routes.streets, routes.kinds,
            existing_ ? kSamePlace : std::clamp(rules.streets.snap_distance / 2, kSamePlace, kSameLine),
            repairs, stop)) {}

  void add_to(StreetNetwork& network, const Obstacles* obstacles) {
    tap_kind_ = kind_index(network.kinds, tap_kind(rules_));
    cut_into_pieces();
    index_pieces();
    join_crossings();
    index_pieces();
    close_near_misses();
    if (obstacles != nullptr) {
      remove_no_go(obstacles->no_go());
      if (!existing_ && rules_.barriers.street_crossing == kNoLimit) remove_barrier_crossings(*obstacles);
    }
    add_chains(network);
  }

 private:
  Segment segment(int piece) const { return {nodes_[pieces_[piece].a].at, nodes_[pieces_[piece].b].at}; }
  const Grade& grade(int piece) const { return line_of(piece).grade; }
  const RouteLine& line_of(int piece) const { return lines_[pieces_[piece].line]; }

  int add_node(Point at) {
    nodes_.push_back({at, {}});
    return static_cast<int>(nodes_.size()) - 1;
  }

  int add_piece(Piece piece) {
    const int index = static_cast<int>(pieces_.size());
    pieces_.push_back(piece);
    nodes_[piece.a].pieces.push_back(index);
    nodes_[piece.b].pieces.push_back(index);
    return index;
  }

  void remove(int piece) {
    pieces_[piece].removed = true;
    std::erase(nodes_[pieces_[piece].a].pieces, piece);
    std::erase(nodes_[pieces_[piece].b].pieces, piece);
  }

  // Returns the second part.
  int split(int piece, int node) {
    Piece rest = pieces_[piece];
    std::erase(nodes_[rest.b].pieces, piece);
    rest.a = node;
    const int index = add_piece(rest);
    pieces_[piece].b = node;
    pieces_[piece].rest = index;
    nodes_[node].pieces.push_back(piece);
    return index;
  }

  // Lines share a vertex if they have one grade, or if a line ends there, as a bridge does on a road.
  void cut_into_pieces() {
    std::set<Place> ends;
    for (const RouteLine& line : lines_)
      ends.insert({place_of(line.points.front()), place_of(line.points.back())});
    for (int i = 0; const RouteLine& line : lines_) {
      int first = -1, last = -1;
      for (const Point p : line.points) {
        const bool joins_all = shared_vertices_join_ || ends.contains(place_of(p));
        const int node = joins_all ? node_at(p, {}) : existing_ ? add_node(p) : node_at(p, line.grade);
        if (last >= 0 && node != last) add_piece({last, node, i, line.kind});
        last = node;
        if (first < 0) first = node;
      }
      line_ends_.insert({{first, i}, {last, i}});
      nodes_[first].ends_a_line = nodes_[last].ends_a_line = true;
      if (first == last) repairs_.push_back({"loop opened", line.points.front()});
      ++i;
    }
  }

  void index_pieces() {
    std::vector<Box> boxes;
    boxes.reserve(pieces_.size());
    for (int piece = 0; piece < std::ssize(pieces_); ++piece) {
      pieces_[piece].rest = -1;
      boxes.push_back(segment(piece).box());
    }
    index_ = BoxIndex(boxes);
  }

  int node_at(Point p, const Grade& level) {
    const auto [found, added] = by_place_.try_emplace({place_of(p), level}, static_cast<int>(nodes_.size()));
    if (added) add_node(p);
    return found->second;
  }

  // Also splits a piece at every vertex that lies on it.
  void join_crossings() {
    std::vector<std::vector<std::pair<double, int>>> cuts(pieces_.size());
    std::set<int> joined;
    const auto cut = [&](int piece, int node) {
      if (node == pieces_[piece].a || node == pieces_[piece].b) return false;
      if (existing_ && !nodes_[node].ends_a_line) return false;
      const double share = segment(piece).nearest_share(nodes_[node].at);
      if (distance(segment(piece).at(share), nodes_[node].at) > kSamePlace) return false;
      cuts[piece].emplace_back(share, node);
      return true;
    };
    for (int i = 0; i < std::ssize(cuts); ++i) {
      heed(stop_);
      if (joined.size() > kMostCrossings)
        throw InputError(Note{"too-large", fmt::format("the streets cross each other more than {} times "
                                                       "without a node; give one centre line for each street",
                                                       kMostCrossings)});
      for (const int j : index_.meeting(segment(i).box().grown(kSamePlace))) {
        if (j <= i || grade(i) != grade(j)) continue;
        const Piece first = pieces_[i], second = pieces_[j];
        std::vector<int> met;
        for (const auto& [piece, node] :
             {std::pair{i, second.a}, {i, second.b}, {j, first.a}, {j, first.b}}) {
          if (cut(piece, node)) met.push_back(node);
        }
        const bool adjacent =
            first.a == second.a || first.a == second.b || first.b == second.a || first.b == second.b;
        const auto share = met.empty() && !adjacent && !existing_ && grade(i).in_the_open()
                               ? crossing(segment(i), segment(j))
                               : std::nullopt;
        if (share) {
          met.push_back(node_at(segment(i).at(*share), grade(i)));
          cut(i, met[0]);
          cut(j, met[0]);
        }
        if (met.size() == 1 && !adjacent && !existing_ && joined.insert(met[0]).second) {
          repairs_.push_back({"crossing joined", nodes_[met[0]].at});
        }
      }
    }
    for (int i = 0; i < std::ssize(cuts); ++i) {
      std::ranges::sort(cuts[i]);
      int piece = i;
      for (const auto& [share, node] : cuts[i]) {
        if (node != pieces_[piece].a) piece = split(piece, node);
      }
    }
  }

  std::map<int, double> walk(int start, double limit) const {
    std::map<int, double> reached;
    for (std::set<std::pair<double, int>> queue{{0, start}}; !queue.empty();) {
      const auto [length, node] = queue.extract(queue.begin()).value();
      if (length > limit || !reached.emplace(node, length).second) continue;
      for (const int piece : nodes_[node].pieces) {
        queue.emplace(length + segment(piece).length(), pieces_[piece].other(node));
      }
    }
    return reached;
  }

  // Across grades, only a loose end joins, and only to the open ground or to another loose end.
  bool may_join(int end, const Grade& own, const Target& target, double snap) const {
    if (grade(target.piece) == own) return true;
    if (nodes_[end].pieces.size() != 1) return false;
    const auto loose = [&](int node) {
      return nodes_[node].pieces.size() == 1 && distance(nodes_[node].at, nodes_[end].at) <= snap;
    };
    return grade(target.piece) == Grade{} || loose(pieces_[target.piece].a) || loose(pieces_[target.piece].b);
  }

  // The nearest piece within `snap` that is not already a short walk away.
  Target near_miss(int end, const RouteLine& line, double snap) const {
    const Point from = nodes_[end].at;
    const double short_walk = 3 * snap;
    const std::map<int, double> reached = walk(end, short_walk);
    const auto close_by = [&](int node, Point at) {
      const auto found = reached.find(node);
      return found != reached.end() && found->second + distance(nodes_[node].at, at) <= short_walk;
    };
    Target best{-1, {}, snap + kSamePlace / 10};
    for (const int first : index_.meeting(Box{from, from}.grown(snap + kSamePlace))) {
      for (int piece = first; piece >= 0; piece = pieces_[piece].rest) {
        const Point at = segment(piece).nearest(from);
        const Target target{piece, at, distance(at, from)};
        if (pieces_[piece].removed || target.gap >= best.gap) continue;
        if (close_by(pieces_[piece].a, at) || close_by(pieces_[piece].b, at)) continue;
        if (may_join(end, line.grade, target, snap)) best = target;
      }
    }
    return best;
  }

  // A short new piece closes the gap. Moving the end instead could collapse a run of tiny pieces.
  void close_near_misses() {
    constexpr int kMostJoinsPerEnd = 4;
    for (const auto& [end, line_index] : line_ends_) {
      const RouteLine& line = lines_[line_index];
      heed(stop_);
      const double near = std::max(kSamePlace, rules_.streets.snap_distance);
      const bool may_be_tapped = existing_ && nodes_[end].pieces.size() == 1;
      const double snap = may_be_tapped ? std::max(near, rules_.existing.snap_distance) : near;
      for (int joins = 0; joins < kMostJoinsPerEnd; ++joins) {
        const Target target = near_miss(end, line, snap);
        if (target.piece < 0) break;
        const Piece piece = pieces_[target.piece];
        int node = distance(nodes_[piece.a].at, target.at) < distance(nodes_[piece.b].at, target.at)
                       ? piece.a
                       : piece.b;
        if (distance(nodes_[node].at, target.at) > kSamePlace)
          split(target.piece, node = add_node(target.at));
        const bool is_tap = existing_ && target.gap > near;
        add_piece({end, node, line_index, is_tap ? tap_kind_ : line.kind});
        if (!is_tap) repairs_.push_back({"near miss closed", nodes_[end].at});
      }
    }
  }

  // Splits a piece at these shares of its length, and returns its parts.
  std::vector<int> split_at(int piece, std::vector<double> shares) {
    const Segment whole = segment(piece);
    std::ranges::sort(shares);
    std::vector<int> parts{piece};
    for (const double share : shares) {
      const Point at = whole.at(std::clamp(share, 0.0, 1.0));
      if (std::min(distance(at, segment(parts.back()).a), distance(at, whole.b)) < kSamePlace) continue;
      parts.push_back(split(parts.back(), add_node(at)));
    }
    return parts;
  }

  void remove_no_go(const AreaSet& no_go) {
    for (int i = static_cast<int>(pieces_.size()) - 1; i >= 0; --i) {
      if (pieces_[i].removed) continue;
      for (const int part : split_at(i, no_go.crossings(segment(i)))) {
        if (!no_go.containing(segment(part).at(0.5)).empty()) remove(part);
      }
    }
  }

  void remove_barrier_crossings(const Obstacles& obstacles) {
    constexpr double kHalfGap = 0.5;
    for (int i = static_cast<int>(pieces_.size()) - 1; i >= 0; --i) {
      if (pieces_[i].removed || !grade(i).in_the_open()) continue;
      const double half_gap = kHalfGap / std::max(kHalfGap, segment(i).length());
      std::vector<double> shares;
      for (const double share : obstacles.barrier_contacts(segment(i)))
        shares.insert(shares.end(), {share - half_gap, share + half_gap});
      for (const int part : split_at(i, shares)) {
        if (!obstacles.barrier_contacts(segment(part)).empty()) remove(part);
      }
    }
  }

  bool is_junction(int node) const {
    const std::vector<int>& pieces = nodes_[node].pieces;
    if (pieces.size() != 2 || pieces_[pieces[0]].kind != pieces_[pieces[1]].kind) return true;
    const RouteLine &first = line_of(pieces[0]), &second = line_of(pieces[1]);
    return first.grade.in_the_open() != second.grade.in_the_open() ||
           first.takes_facility != second.takes_facility || first.name != second.name;
  }

  // From `start` to the next junction, or round to `start`.
  Street follow(int start, int piece, std::vector<bool>& used) const {
    Street street{start,
                  start,
                  {nodes_[start].at},
                  pieces_[piece].kind,
                  grade(piece).in_the_open(),
                  line_of(piece).takes_facility,
                  line_of(piece).name};
    while (true) {
      used[piece] = true;
      street.to = pieces_[piece].other(street.to);
      street.points.push_back(nodes_[street.to].at);
      if (street.to == start || is_junction(street.to)) break;
      const std::vector<int>& both = nodes_[street.to].pieces;
      piece = both[0] == piece ? both[1] : both[0];
    }
    // One direction whatever the order of the file, so that drops merge the same way on every run.
    if (place_of(street.points.back()) < place_of(street.points.front())) {
      std::ranges::reverse(street.points);
      std::swap(street.from, street.to);
    }
    return street;
  }

  void add_chains(StreetNetwork& network) {
    std::vector<int> numbers(nodes_.size(), -1);
    std::vector<bool> used(pieces_.size());
    const auto add = [&](Street street) {
      const bool alone = nodes_[street.from].pieces.size() == 1 && nodes_[street.to].pieces.size() == 1;
      if (alone && !existing_ && length_of(street.points) < kTinyLength) {
        repairs_.push_back({"tiny piece removed", street.points.front()});
        return;
      }
      for (int* node : {&street.from, &street.to}) {
        if (numbers[*node] < 0) numbers[*node] = network.add_junction(nodes_[*node].at);
        *node = numbers[*node];
      }
      network.streets.push_back(std::move(street));
    };
    // What is left after the junctions is rings that have none.
    for (const bool junctions : {true, false}) {
      for (int node = 0; node < std::ssize(nodes_); ++node) {
        if (is_junction(node) != junctions) continue;
        for (const int piece : nodes_[node].pieces) {
          if (!used[piece]) add(follow(node, piece, used));
        }
      }
    }
  }

  const MapRules& rules_;
  std::vector<MapRepair>& repairs_;
  const Stop& stop_;
  bool existing_, shared_vertices_join_;
  std::vector<RouteLine> lines_;
  int tap_kind_ = 0;
  std::vector<Node> nodes_;
  std::vector<Piece> pieces_;
  std::map<std::pair<Place, Grade>, int> by_place_;
  std::set<std::pair<int, int>> line_ends_;  // Node and line.
  BoxIndex index_;
};

}  // namespace

int StreetNetwork::add_junction(Point at) {
  junctions.push_back(at);
  return static_cast<int>(junctions.size()) - 1;
}

Street& StreetNetwork::add_joint(int from, int to, const RouteKind& kind) {
  return streets.emplace_back(
      Street{from, to, {junctions[from], junctions[to]}, kind_index(kinds, kind), true, false});
}

RouteKind tap_kind(const MapRules& rules) {
  return {"tap", RouteKind::Use::joint, rules.trench.cost_per_metre};
}

StreetNetwork repair_streets(const Routes& routes, const Obstacles* obstacles, const MapRules& rules,
                             std::vector<MapRepair>& repairs, const Stop& stop) {
  StreetNetwork network{{}, {}, routes.kinds};
  for (const auto which : {Repairer::Lines::streets, Repairer::Lines::existing})
    Repairer(routes, which, rules, repairs, stop).add_to(network, obstacles);
  return network;
}

}  // namespace tiernet::geo
