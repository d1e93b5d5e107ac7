#include "hubs/exact/link_search.hpp"

#include <deque>
#include <numeric>

#include "hubs/distances.hpp"

namespace tiernet::hubs {
namespace {

class LinkSearch {
 public:
  LinkSearch(const Instance& instance, std::span<const Part> parts, std::span<const Demand> flows, Pace& pace)
      : instance_(instance), pace_(pace) {
    for (const Part& part : parts) nodes_.insert(nodes_.end(), part.nodes.begin(), part.nodes.end());
    std::sort(nodes_.begin(), nodes_.end());
    nodes_.erase(std::unique(nodes_.begin(), nodes_.end()), nodes_.end());
    size_ = static_cast<int>(nodes_.size());
    for (const Demand& flow : flows) flows_.push_back({place(flow.from), place(flow.to), flow.volume});
    for (const Part& part : parts) add_shape(part);
  }

  Network run(double cutoff) {
    cutoff_ = cutoff;
    State& root = stack_.emplace_back(candidates_.size(), kFree);
    for (const Shape& shape : shapes_) {
      // A full layer's links are settled, except for the choice among parallel edges.
      for (int link = shape.first; shape.topology == Topology::full && link < shape.last; ++link) {
        if (!is_parallel(link, link - 1) && !is_parallel(link, link + 1)) root[link] = kBuilt;
      }
    }
    visit(0);
    return best_;
  }

  double root_bound() {
    pace_.spend(2000 + 2L * size_ * size_ * size_);
    return lower_bound(State(candidates_.size(), kFree));
  }

 private:
  enum Status : char { kFree, kBuilt, kRuledOut };
  using State = std::vector<Status>;
  struct Candidate {
    int a, b;  // In a star, `a` is the leaf.
    int shape;
    int edge;
    double cost;
    double unit;
  };
  struct Shape {
    Topology topology;
    Layer layer;
    std::vector<int> nodes;  // In a star, only the leaves.
    int first, last;         // Its candidates. Parallel ones are adjacent.
  };

  int place(int node) const {
    return static_cast<int>(std::lower_bound(nodes_.begin(), nodes_.end(), node) - nodes_.begin());
  }

  void add_shape(const Part& part) {
    const LayerTables& tables = instance_.layers[part.layer];
    const bool is_star = tables.topology == Topology::star;
    Shape shape{tables.topology, part.layer, {}, static_cast<int>(candidates_.size()), 0};
    for (const int node : part.nodes) {
      if (is_star && std::ranges::find(part.centres, node) != part.centres.end()) continue;
      shape.nodes.push_back(place(node));
      for (const int other : is_star ? part.centres : part.nodes) {
        if (other == node) break;
        for (int edge = tables.edge[node][other]; edge >= 0; edge = tables.next_edge[edge]) {
          const HubsEdge& item = instance_.spec.edges[edge];
          candidates_.push_back({place(node), place(other), static_cast<int>(shapes_.size()), edge,
                                 item.cost[part.layer], item.unit_cost[part.layer]});
        }
      }
    }
    shape.last = static_cast<int>(candidates_.size());
    shapes_.push_back(std::move(shape));
  }

  bool is_parallel(int link, int other) const {
    if (other < 0 || other >= std::ssize(candidates_)) return false;
    const Candidate& first = candidates_[link];
    const Candidate& second = candidates_[other];
    return first.shape == second.shape && first.a == second.a && first.b == second.b;
  }

  // Only building a link goes deeper; ruling one out stays at this depth.
  void visit(std::size_t depth) {
    if (stack_.size() == depth + 1) stack_.emplace_back();
    State& state = stack_[depth];
    const long work = 100 + 25 * std::ssize(candidates_) + (flows_.empty() ? 0 : 2L * size_ * size_ * size_);
    while (pace_.spend(work)) {
      const double bound = lower_bound(state);
      if (bound == kNotAllowed || bound > cutoff_ || bound >= best_.cost) return;
      const int link = choose(state, std::min(cutoff_, best_.cost) - bound);
      if (link < 0) return keep(state, bound);
      stack_[depth + 1] = state;
      build(stack_[depth + 1], link);
      visit(depth + 1);
      state[link] = kRuledOut;
    }
  }

  void keep(const State& state, double cost) {
    best_ = {cost, {}};
    for (std::size_t link = 0; link < state.size(); ++link) {
      const Candidate& item = candidates_[link];
      if (state[link] == kBuilt)
        best_.links.push_back(instance_.edge_link(shapes_[item.shape].layer, item.edge));
    }
  }

  // The most attractive free link, or -1. Others are ruled out if building them would use up `room`.
  int choose(State& state, double room) const {
    int best = -1;
    for (int link = 0; link < std::ssize(state); ++link) {
      if (state[link] == kFree && (best < 0 || net_cost(link) < net_cost(best))) best = link;
    }
    for (int link = 0; link < std::ssize(state); ++link) {
      const bool is_dear = net_cost(link) - dearest_used_[candidates_[link].shape] > room;
      if (state[link] == kFree && link != best && is_dear) state[link] = kRuledOut;
    }
    return best;
  }

  // Builds a link, and rules out those that would then break the shape.
  void build(State& state, int built) {
    state[built] = kBuilt;
    const Shape& shape = shapes_[candidates_[built].shape];
    piece_.resize(size_);
    std::iota(piece_.begin(), piece_.end(), 0);
    degree_.assign(size_, 0);
    int count = 0;
    for (int link = shape.first; link < shape.last; ++link) {
      if (state[link] != kBuilt) continue;
      const Candidate& item = candidates_[link];
      ++count, ++degree_[item.a], ++degree_[item.b];
      std::replace(piece_.begin(), piece_.end(), int{piece_[item.a]}, int{piece_[item.b]});
    }
    for (int link = shape.first; link < shape.last; ++link) {
      const Candidate& item = candidates_[link];
      const bool closes = piece_[item.a] == piece_[item.b];
      bool breaks = is_parallel(link, built);
      if (shape.topology == Topology::tree) breaks = closes;
      if (shape.topology == Topology::star) breaks = degree_[item.a] > 0;
      if (shape.topology == Topology::ring)
        breaks =
            degree_[item.a] == 2 || degree_[item.b] == 2 || (closes && count + 1 < std::ssize(shape.nodes));
      if (breaks && state[link] == kFree) state[link] = kRuledOut;
    }
  }

  double net_cost(int link) const {
    return candidates_[link].cost - toll_[candidates_[link].a][candidates_[link].b];
  }

  // Exact once no link is free.
  double lower_bound(const State& state) {
    toll_.assign(size_, 0);
    const double traffic = flows_.empty() ? 0 : traffic_bound(state);
    double bound = traffic;
    dearest_used_.assign(shapes_.size(), kNotAllowed);
    for (std::size_t shape = 0; shape < shapes_.size() && bound != kNotAllowed; ++shape)
      bound += shape_bound(shapes_[shape], state, dearest_used_[shape]);
    // Tolls are added and taken off again. Where they dwarf the rest, so does their rounding.
    return traffic > 100 * bound ? rounded_down(bound, traffic) : bound;
  }

  double traffic_bound(const State& state) {
    distance_.assign(size_, kNotAllowed);
    pair_status_.assign(size_, kRuledOut);
    for (std::size_t link = 0; link < state.size(); ++link) {
      if (state[link] == kRuledOut) continue;
      const Candidate& item = candidates_[link];
      distance_.set_both(item.a, item.b, std::min(distance_[item.a][item.b], item.unit));
      if (pair_status_[item.a][item.b] != kBuilt) pair_status_.set_both(item.a, item.b, state[link]);
    }
    shorten_all(distance_, pace_);
    double cost = 0;
    for (const Demand& flow : flows_) {
      const double direct = distance_[flow.from][flow.to];
      cost += flow.volume * direct;
      if (pair_status_[flow.from][flow.to] != kFree) continue;
      double detour = kNotAllowed;
      for (int via = 0; via < size_; ++via) {
        if (via != flow.from && via != flow.to)
          detour = std::min(detour, distance_[flow.from][via] + distance_[flow.to][via]);
      }
      const double toll = detour == kNotAllowed ? 0 : flow.volume * std::max(0.0, detour - direct);
      toll_.set_both(flow.from, flow.to, toll_[flow.from][flow.to] + toll);
      cost += toll;
    }
    return cost;
  }

  // `dearest` becomes the most that a further link could save by displacing another, where that is known.
  double shape_bound(const Shape& shape, const State& state, double& dearest) {
    // The least net cost of each pair; minus infinity if it is built.
    weight_.assign(size_, kNotAllowed);
    double bound = 0;
    for (int link = shape.first; link < shape.last; ++link) {
      if (state[link] == kRuledOut) continue;
      const Candidate& item = candidates_[link];
      if (state[link] == kBuilt) bound += item.cost;
      weight_.set_both(
          item.a, item.b,
          std::min(weight_[item.a][item.b], state[link] == kBuilt ? -kNotAllowed : net_cost(link)));
    }
    if (shape.topology == Topology::tree) return bound + spanning_weight(shape, -kNotAllowed, dearest);
    if (shape.topology == Topology::ring) return bound + ring_weight(shape);
    for (const int node : shape.nodes) {
      const double* row = weight_[node];
      if (shape.topology == Topology::star) {
        bound += still_to_pay(*std::min_element(row, row + size_));
        continue;
      }
      for (const int other : shape.nodes) {
        if (other == node) break;
        bound += still_to_pay(shape.topology == Topology::mesh ? std::min(0.0, row[other]) : row[other]);
      }
    }
    return shape.topology == Topology::mesh ? bound + spanning_weight(shape, 0, dearest) : bound;
  }

  static double still_to_pay(double weight) { return weight == -kNotAllowed ? 0 : weight; }

  // Each node pays half of its two cheapest links.
  double ring_weight(const Shape& shape) {
    double sum = 0;
    for (const int node : shape.nodes) {
      double first = kNotAllowed;
      double second = kNotAllowed;
      for (const int other : shape.nodes) {
        second = std::min(second, std::max(first, weight_[node][other]));
        first = std::min(first, weight_[node][other]);
      }
      sum += still_to_pay(first) + still_to_pay(second);
    }
    return sum / 2;
  }

  // Prim's algorithm, with no weight counted below `floor`.
  double spanning_weight(const Shape& shape, double floor, double& dearest) {
    outside_.clear();
    for (const int node : shape.nodes) outside_.emplace_back(kNotAllowed, node);
    double sum = 0;
    dearest = floor;
    for (int last = outside_.back().second; outside_.size() > 1; last = outside_.back().second) {
      outside_.pop_back();
      for (auto& item : outside_) item.first = std::min(item.first, weight_[last][item.second]);
      std::iter_swap(std::min_element(outside_.begin(), outside_.end()), outside_.end() - 1);
      const double weight = std::max(floor, outside_.back().first);
      dearest = std::max(dearest, weight);
      sum += still_to_pay(weight);
    }
    return sum;
  }

  const Instance& instance_;
  Pace& pace_;
  std::vector<int> nodes_;  // Everything else names them by their place here.
  int size_ = 0;
  std::vector<Demand> flows_;
  std::vector<Candidate> candidates_;
  std::vector<Shape> shapes_;
  double cutoff_ = kNotAllowed;
  Network best_;
  std::deque<State> stack_;
  // Of the last bound.
  Table toll_;
  std::vector<double> dearest_used_;
  // Scratch space.
  Table distance_;
  Table weight_;
  Square<Status> pair_status_;
  std::vector<int> piece_;
  std::vector<int> degree_;
  std::vector<std::pair<double, int>> outside_;
};

}  // namespace

Network search_links(const Instance& instance, std::span<const Part> parts, std::span<const Demand> flows,
                     double cutoff, Pace& pace) {
  if (parts.front().layer != kBackbone || instance.backbone().topology != Topology::star)
    return LinkSearch(instance, parts, flows, pace).run(cutoff);
  std::vector<Part> centred(parts.begin(), parts.end());
  Network best;
  for (const int centre : parts.front().nodes) {
    centred.front().centres = {centre};
    Network found = LinkSearch(instance, centred, flows, pace).run(std::min(cutoff, best.cost));
    if (found.cost < best.cost) best = std::move(found);
  }
  return best;
}

double links_bound(const Instance& instance, const Part& cluster, std::span<const Demand> flows, Pace& pace) {
  return LinkSearch(instance, {&cluster, 1}, flows, pace).root_bound();
}

}  // namespace tiernet::hubs
