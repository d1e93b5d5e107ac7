#include "protection/cycle_diagram.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tuple>
#include <unordered_map>

namespace tiernet::protection {
namespace {

constexpr int kSlots = 13;
constexpr std::size_t kMostStates = 3'000'000;

// Four bits for each slot of the frontier, then whether the cycle has closed, then its number of links.
struct Frontier {
  enum Mark { kOff, kUnlinked, kPassed, kEnd };  // kEnd + s: a path leads from here to the node in slot s.

  int mark(int slot) const { return static_cast<int>(bits >> 4 * slot & 15); }
  void set(int slot, std::uint64_t value) {
    bits = (bits & ~(std::uint64_t{15} << 4 * slot)) | value << 4 * slot;
  }
  bool closed() const { return (bits >> 4 * kSlots & 1) != 0; }
  int links() const { return static_cast<int>(bits >> (4 * kSlots + 1)); }

  static constexpr int kMostCounted = 2047;
  std::uint64_t bits = 0;
};

// Greedily keeps the frontier narrow. Returns the order, and a guess at the number of states.
std::pair<double, std::vector<int>> narrow_order(const Instance& instance, int start) {
  const UndirectedGraph& graph = instance.graph;
  std::vector<int> undecided(graph.node_count(), 0);
  std::vector<char> placed(graph.node_count(), 0);
  const auto for_each_neighbour = [&](int node, const auto& visit) {
    for (const int edge : graph.incident(node)) {
      if (instance.usable(edge)) visit(graph.other(edge, node));
    }
  };
  for (int node = 0; node < graph.node_count(); ++node)
    for_each_neighbour(node, [&](int) { ++undecided[node]; });
  std::vector<int> order;
  double states = 0;
  int width = 0;
  for (int node = start; node >= 0;) {
    if (width >= kSlots) return {kNoLimit, {}};
    states += std::pow(3.5, ++width);
    placed[order.emplace_back(node)] = 1;
    for_each_neighbour(node, [&](int other) {
      if (placed[other] == 0) return;
      --undecided[node];
      width -= static_cast<int>(--undecided[other] == 0);
    });
    width -= static_cast<int>(undecided[node] == 0);
    double best = -kNoLimit;
    node = -1;
    for (int next = 0; next < graph.node_count(); ++next) {
      if (placed[next] != 0) continue;
      double freed = 0;
      int links = 0;
      for_each_neighbour(next, [&](int other) {
        links += placed[other];
        if (placed[other] != 0) freed += std::pow(undecided[other], -2);
      });
      if (links > 0) freed += std::pow(1 + undecided[next] - links, -2);
      if (freed > best) std::tie(best, node) = std::pair(freed, next);
    }
  }
  return {states, order};
}

}  // namespace

class DiagramBuilder {
 public:
  explicit DiagramBuilder(const Instance& instance)
      : instance_(instance),
        graph_(instance.graph),
        slot_(graph_.node_count(), -1),
        undecided_(graph_.node_count(), 0),
        counts_links_(instance.max_links < graph_.node_count()) {
    for (int edge = 0; edge < graph_.edge_count(); ++edge) {
      for (const int node : {graph_.ends(edge).from, graph_.ends(edge).to})
        undecided_[node] += static_cast<int>(instance.usable(edge));
    }
  }

  std::optional<CycleDiagram> run(const std::vector<int>& order, const Stop& stop) {
    for (const int node : order) {
      if (undecided_[node] == 0) continue;
      decide_node(node);
      for (const int edge : graph_.incident(node)) {
        if (instance_.usable(edge) && slot_[graph_.other(edge, node)] >= 0) decide_link(edge);
        if (states_.size() + layer_.size() > kMostStates || stop.requested()) return std::nullopt;
      }
    }
    return without_dead_ends();
  }

 private:
  // Gives each state of the layer its two successors, which make the next layer.
  template <class Step, class EdgeOf>
  void advance(const Step& step, const EdgeOf& edge_of) {
    std::vector<Frontier> next;
    std::unordered_map<std::uint64_t, int> index(2 * layer_.size());
    const int first = static_cast<int>(states_.size() + layer_.size());
    for (const Frontier before : layer_) {
      CycleDiagram::State& state = states_.emplace_back(CycleDiagram::State{{-1, -1}, edge_of(before)});
      for (const bool with : {false, true}) {
        Frontier after = before;
        if (!step(after, with)) continue;
        const auto [entry, is_new] = index.try_emplace(after.bits, first + static_cast<int>(next.size()));
        if (is_new) next.push_back(after);
        state.next[with ? 1 : 0] = entry->second;
      }
    }
    layer_ = std::move(next);
  }

  void decide_node(int node) {
    const int slot = slot_[node] = static_cast<int>(std::ranges::find(taken_, false) - taken_.begin());
    taken_[slot] = true;
    advance(
        [&](Frontier& frontier, bool with) {
          if (with) frontier.set(slot, Frontier::kUnlinked);
          return !with || !frontier.closed();
        },
        [](Frontier) { return -1; });
  }

  bool link(Frontier& frontier, int a, int b) const {
    const auto far_end = [&](int slot) {
      return frontier.mark(slot) == Frontier::kUnlinked ? slot : frontier.mark(slot) - Frontier::kEnd;
    };
    const int from = far_end(a);
    const int to = far_end(b);
    const int links = frontier.links();
    if (from < 0 || to < 0 || (counts_links_ && links == instance_.max_links)) return false;
    frontier.set(a, Frontier::kPassed);
    frontier.set(b, Frontier::kPassed);
    if (from != b) {
      frontier.set(from, Frontier::kEnd + to);
      frontier.set(to, Frontier::kEnd + from);
      if (counts_links_ || links < 2) frontier.bits += std::uint64_t{2} << 4 * kSlots;
      return true;
    }
    for (int slot = 0; slot < kSlots; ++slot) {
      if (frontier.mark(slot) != Frontier::kOff && frontier.mark(slot) != Frontier::kPassed) return false;
    }
    constexpr std::uint64_t kClosed = std::uint64_t{1} << 4 * kSlots;
    frontier.bits = frontier.bits % kClosed + kClosed;
    return links >= 2;
  }

  void decide_link(int edge) {
    const std::array nodes{graph_.ends(edge).from, graph_.ends(edge).to};
    const int a = slot_[nodes[0]];
    const int b = slot_[nodes[1]];
    for (const int node : nodes) --undecided_[node];
    const auto step = [&](Frontier& frontier, bool with) {
      if (with && !link(frontier, a, b)) return false;
      for (const int node : nodes) {
        const int mark = frontier.mark(slot_[node]);
        const int lacking = mark == Frontier::kUnlinked ? 2 : static_cast<int>(mark >= Frontier::kEnd);
        if (lacking > undecided_[node]) return false;
        if (undecided_[node] == 0) frontier.set(slot_[node], Frontier::kOff);
      }
      return true;
    };
    advance(step, [&](Frontier before) {
      return before.mark(a) == Frontier::kOff || before.mark(b) == Frontier::kOff ? -1 : edge;
    });
    for (const int node : nodes) taken_[slot_[node]] = undecided_[node] > 0;
  }

  // Also skips the states that decide nothing.
  CycleDiagram without_dead_ends() {
    CycleDiagram diagram;
    diagram.graph_ = &graph_;
    diagram.states_.push_back({{-1, -1}, -1});
    std::vector<int> from_end(states_.size(), -1);
    for (const Frontier last : layer_) from_end.push_back(last.closed() ? 0 : -1);
    for (std::size_t index = states_.size(); index-- > 0;) {
      CycleDiagram::State state = states_[index];
      for (int& next : state.next) next = next < 0 ? -1 : from_end[next];
      from_end[index] = std::ranges::max(state.next);
      if (from_end[index] < 0 || (state.edge < 0 && std::ranges::min(state.next) < 0)) continue;
      from_end[index] = static_cast<int>(diagram.states_.size());
      diagram.states_.push_back(state);
    }
    diagram.states_.resize(from_end.front() + 1);
    std::reverse(diagram.states_.begin(), diagram.states_.end());
    for (CycleDiagram::State& state : diagram.states_) {
      for (int& next : state.next) next = next < 0 ? -1 : from_end.front() - next;
    }
    return diagram;
  }

  const Instance& instance_;
  const UndirectedGraph& graph_;
  std::vector<int> slot_;
  std::vector<int> undecided_;  // A node's links that are still to come.
  bool counts_links_;
  std::array<bool, kSlots> taken_{};
  std::vector<Frontier> layer_{Frontier()};
  std::vector<CycleDiagram::State> states_;
};

std::optional<CycleDiagram> CycleDiagram::build(const Instance& instance, const Stop& stop) {
  const int count = instance.graph.node_count();
  if (count > Frontier::kMostCounted) return std::nullopt;
  std::pair<double, std::vector<int>> best{kNoLimit, {}};
  for (int start = 0; start < count && !stop.requested(); start += 1 + count * count / 20'000) {
    best = std::min(best, narrow_order(instance, start));
  }
  if (best.second.empty()) return std::nullopt;
  return DiagramBuilder(instance).run(best.second, stop);
}

CycleListing CycleDiagram::list(const Prices& prices, double limit, std::size_t most) const {
  CycleListing listing{{}, limit, kNoLimit};
  if (states_.empty()) return listing;
  const int whole = static_cast<int>(states_.size()) - 1;
  std::vector<double> rest(states_.size(), 0);
  const auto through = [&](int index, int with) {
    const State& state = states_[index];
    if (state.next[with] < 0) return kNoLimit;
    return rest[state.next[with]] +
           (state.edge < 0 ? 0 : (with != 0 ? prices.on_cycle : prices.as_chord)[state.edge]);
  };
  for (int index = whole - 1; index >= 0; --index)
    rest[index] = std::min(through(index, 0), through(index, 1));

  // Each entry of the queue is a branch off a listed cycle, with the best way on from there.
  struct Branch {
    int state;
    int taken;  // The last link so far, in `links`.
  };
  std::vector<std::pair<int, int>> links;  // An edge, and the entry before it.
  const auto follow = [&](Branch at, int with) {
    const State& state = states_[at.state];
    if (with == 0 || state.edge < 0) return Branch{state.next[with], at.taken};
    links.emplace_back(state.edge, at.taken);
    return Branch{state.next[with], static_cast<int>(links.size()) - 1};
  };
  const double rounding = prices.rounding();
  listing.least = rest.front() - 2 * rounding;
  Heap<double, Branch> queue;
  queue.push(rest.front(), {0, -1});
  while (!queue.empty() && queue.top().key <= limit + rounding) {
    if (listing.cycles.size() == most) {
      listing.left_out = queue.top().key - 2 * rounding;
      break;
    }
    auto [value, at] = queue.pop();
    while (at.state != whole) {
      const int best = through(at.state, 1) < through(at.state, 0) ? 1 : 0;
      const double other = value + through(at.state, 1 - best) - rest[at.state];
      if (other <= limit + rounding) queue.push(other, follow(at, 1 - best));
      at = follow(at, best);
    }
    std::vector<int> edges;
    for (int entry = at.taken; entry >= 0; entry = links[entry].second) edges.push_back(links[entry].first);
    for (int node = graph_->ends(edges.front()).to, place = 1; place < std::ssize(edges); ++place) {
      std::iter_swap(edges.begin() + place, std::find_if(edges.begin() + place, edges.end(), [&](int edge) {
                       return graph_->ends(edge).from == node || graph_->ends(edge).to == node;
                     }));
      node = graph_->other(edges[place], node);
    }
    listing.cycles.push_back(std::move(edges));
  }
  return listing;
}

}  // namespace tiernet::protection
